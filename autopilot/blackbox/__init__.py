"""Recordings of everything that the core was given, which replay to the same decisions."""
