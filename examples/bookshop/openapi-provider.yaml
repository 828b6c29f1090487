edition: 2
provider:
  name: bookshop
naming: singular
