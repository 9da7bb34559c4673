"""Signal K: the deltas that a server sends, as readings."""
