"""The pilot's own compass. It runs beside the core, which gets its headings as NMEA sentences."""
