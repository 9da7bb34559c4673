"""Turns the instruments' bytes into checked readings, and writes the pilot's own sentences."""
