"""Short cuts through filterpy's two steps, for the filter that runs many times a second."""

from filterpy.kalman import KalmanFilter

from policies.arrays import Reals


def predict(kalman: KalmanFilter, control: float | None) -> None:
    """Does what `KalmanFilter.predict` does, in half the time, since it keeps no copies."""
    transition = kalman.F
    kalman.x = transition.dot(kalman.x)
    if control is not None:
        kalman.x += kalman.B * control
    kalman.P = transition.dot(kalman.P).dot(transition.T)
    kalman.P += kalman.Q


def correct(kalman: KalmanFilter, row: Reals, miss: float, variance: float) -> Reals:
    """Makes a scalar update by the measurement `row` and the innovation `miss`. Gives the gain.

    This takes under half the time of `update`. It has no matrix to invert and keeps no copies, and
    the plain form of the covariance serves, since no reading is nearly exact.
    """
    shared = kalman.P.dot(row)
    gain: Reals = shared / (row.dot(shared) + variance)
    kalman.x += gain * miss
    # `shared` would do for the second factor, but then errors of rounding would never die away.
    kalman.P -= gain[:, None].dot(row.dot(kalman.P)[None])
    return gain
