"""The stage that turns a course into an order for the drive."""
