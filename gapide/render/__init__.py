"""Results, steps and messages as lines of styled text, which any front can show."""
