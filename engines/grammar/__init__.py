"""The rule model (rules, grammar), its loaders (loader, nltk/), static analysis and sentence reading."""
