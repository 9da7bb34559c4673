"""The stage that keeps a course clear of hazards. Each kind of hazard has a file."""
