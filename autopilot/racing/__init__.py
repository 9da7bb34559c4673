"""The racing stage: the start line, its timer, and the time to burn."""
