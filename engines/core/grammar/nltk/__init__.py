"""NLTK's `.cfg` and `.fcfg` formats, read into the same rule model as Prolog text."""
