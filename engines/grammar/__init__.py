"""The rule model (rules, grammar), its loader for Prolog text, static analysis and sentence reading."""
