provider:
  name: bookshop
naming: singular
