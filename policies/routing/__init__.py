"""Passages: forecasts, the sea that a route may use, and the route that is found."""
