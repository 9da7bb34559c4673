"""Races tactics against each other on the same winds, with a boat that has no inertia."""
