"""Land, and the policies that take account of it. They need NumPy and Shapely, but not Numba."""
