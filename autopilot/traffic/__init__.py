"""Keeps the other vessels and obstacles, and reckons where each is now."""
