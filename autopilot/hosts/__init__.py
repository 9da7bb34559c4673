"""These run the core for a simulator, a race, a replay or another program."""
