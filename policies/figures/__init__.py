"""Plots of policies, papers and races."""
