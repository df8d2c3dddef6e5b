"""What a front works with: documents, grammars, steps and the debugger. None of it knows a widget."""
