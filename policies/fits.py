"""Three ways to draw a curve through a polar's points, from section 3.1 of Lindberg (2004).

Boats use the linear fit. The spline and the cosine series are smooth, but ripple beside a corner
such as the no-go zone's edge, and a solver would sail on the ripples.
"""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy.fft import dct, idct
from scipy.interpolate import CubicSpline

from policies.polar import SpeedCurve

Fit = Literal["linear", "spline", "cosine"]

SAMPLES = 721
"""A fitted curve has this many points, one at every quarter of a degree."""
COSINE_TERMS = 30


def fitted(curve: SpeedCurve, fit: Fit) -> SpeedCurve:
    """Returns the fitted curve, sampled at every quarter of a degree and never below zero."""
    angles = np.linspace(0, math.pi, SAMPLES)
    speeds = np.interp(angles, curve.angles, curve.speeds)
    if fit == "spline":
        # Level at both ends, where it meets the other tack's.
        speeds = CubicSpline(curve.angles, curve.speeds, bc_type="clamped")(angles)
    elif fit == "cosine":
        # His equation 5.
        speeds = idct(dct(speeds, 1) * (np.arange(SAMPLES) <= COSINE_TERMS), 1)
    return replace(curve, angles=angles, speeds=np.maximum(speeds, 0))
