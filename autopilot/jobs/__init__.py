"""These run the solvers in low-priority child processes, for the daemon."""
