"""Setting a boat up: the first boat file, listening to the ports, and calibrating the rudder."""
