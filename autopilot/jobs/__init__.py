"""Runs the solvers for the daemon, in low-priority child processes."""
