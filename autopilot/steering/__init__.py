"""A course order to a rudder angle, through tacks and gybes."""
