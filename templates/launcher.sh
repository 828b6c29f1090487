#!/bin/sh
# Starts the provider on the Node beside it. It uses only the shell's own commands, because PATH may be empty.
self=$0
[ -L "$self" ] && [ ! -d "${self%/*}/runtime" ] && self=$(readlink -f "$self")
case $self in
  */*) runtime=${self%/*}/runtime ;;
  *) runtime=./runtime ;;
esac
node=$runtime/node

# These are meant for the user's own Node. NODE_DEBUG would also print credentials.
unset NODE_OPTIONS NODE_PATH NODE_DEBUG NODE_DEBUG_NATIVE NODE_V8_COVERAGE NODE_TLS_REJECT_UNAUTHORIZED

# Node's Linux builds need glibc, so on Alpine and NixOS the bundled one is tried before it is relied on.
for sign in /lib/ld-musl-*.so.1 /etc/NIXOS; do
  [ -e "$sign" ] && doubtful=1
done
if [ ! -x "$node" ] || { [ -n "${doubtful-}" ] && ! "$node" --version >/dev/null 2>&1; }; then
  node=node
  case $(node --version 2>/dev/null) in
    v[2-9][0-9].*) ;;
    *)
      # Terraform shows what a provider prints here in place of its handshake.
      echo "This provider's own Node cannot run on this system. Install Node 20 or later on PATH (Alpine: apk add nodejs)."
      exit 1
      ;;
  esac
fi
# Unbounded, the young heap swells in a long plan.
exec "$node" --max-semi-space-size=16 "$runtime/start.cjs"
