name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

concurrency: release

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  release:
    needs: checks
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - name: Check that the tag is the package's version
        run: test "v$(jq -r .version package.json)" = "$GITHUB_REF_NAME"
      - name: Publish the release
        run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
      - name: Move the major tag, such as v1, to its highest release
        run: |
          major=${GITHUB_REF_NAME%%.*}
          highest=$(git tag --list "$major.*" --sort=-version:refname | grep -v -- - | head -n 1)
          if [ "$highest" = "$GITHUB_REF_NAME" ]; then
            git tag --force "$major" "$GITHUB_SHA"
            git push --force origin "refs/tags/$major"
          fi
