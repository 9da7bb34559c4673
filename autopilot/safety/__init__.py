"""Modes, faults and alarms. This stage has the last word on the rudder."""
