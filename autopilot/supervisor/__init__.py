"""The stage that turns symptoms into alarms, and settles the mode."""
