"""Array types of the numerics."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Table = Annotated[Floats, 2]  # Code that is compiled `ahead` takes an array without a number of axes to have one.
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Singles = NDArray[np.float32]
Complexes = NDArray[np.complexfloating]
Reals = NDArray[np.floating]  # of either precision
