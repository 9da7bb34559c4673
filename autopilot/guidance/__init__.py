"""The stage that says which course the mode in force wants. Each mode has a file."""
