"""Runs recorded NMEA logs through the core."""
