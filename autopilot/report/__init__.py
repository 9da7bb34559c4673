"""What is made from a replay: the report, and the estimates as CSV and GPX."""
