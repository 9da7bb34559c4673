"""Readers of the files that users give, and writers of those they keep, for all three packages."""
