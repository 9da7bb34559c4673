"""Recorded NMEA logs through the core."""
