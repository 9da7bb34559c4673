"""Names for the kinds of array."""

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Floats = NDArray[np.float32]
"""Single precision is used for large grids and for networks."""
Counts = NDArray[np.intp]
