"""Land, and the policies that know of it. These need NumPy and Shapely, and never Numba."""
