"""Readings to an estimate of the boat, the wind and the water."""
