"""The stage that turns the bytes from the instruments into readings."""
