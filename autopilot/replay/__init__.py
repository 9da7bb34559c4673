"""Recorded logs through the core."""
