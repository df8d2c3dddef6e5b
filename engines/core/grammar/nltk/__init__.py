"""NLTK's `.cfg` and `.fcfg` formats, read into the same rule model as Prolog text.

loader, scanner    productions, and a cursor over one line
features           feature structures, and the terms that they become
"""
