"""Array types of the numerics."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Singles = NDArray[np.float32]
Complexes = NDArray[np.complexfloating]
Reals = NDArray[np.floating]  # of either precision
