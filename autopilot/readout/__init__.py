"""The pilot's state in the user's units. What is not known is None, never 0."""
