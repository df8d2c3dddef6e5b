"""The command line. It imports the IDE only to open it."""
