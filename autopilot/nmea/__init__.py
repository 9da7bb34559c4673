"""Bytes from the instruments to checked readings, and sentences out."""
