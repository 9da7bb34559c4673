"""Dynamic programming in Numba. The daemon never imports this package."""
