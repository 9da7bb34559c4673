"""NMEA 2000: its messages, and the forms in which gateways and loggers pass them on."""
