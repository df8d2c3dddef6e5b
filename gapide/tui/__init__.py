"""The IDE, in Textual."""
