from copy import deepcopy

import numpy as np
from filterpy.kalman import KalmanFilter

from autopilot.estimation.kalman import correct


def test_the_short_cut_stays_with_filterpy_from_a_vague_start_through_a_long_run():
    ours, rng = KalmanFilter(dim_x=4, dim_z=1), np.random.default_rng(0)
    # A heading, its rate, and two biases that are only ever seen together.
    ours.F = np.array([[1, 0.1, 0, 0], [0, 0.9, -0.1, -0.1], [0, 0, 1, 0], [0, 0, 0, 1]])
    ours.x, ours.P, ours.Q = np.zeros(4), np.diag([10, 1e-2, 1e-3, 1e-3]), np.eye(4) * 1e-8
    theirs, rows = deepcopy(ours), np.array([[1, -0.2, 0, 0], [0, 1, 0, 0]])
    for step, reading in enumerate(rng.normal(0, 0.005, 10_000)):
        row = rows[step % 2]
        ours.predict()
        correct(ours, row, reading - row @ ours.x, 0.005**2)
        theirs.predict()
        theirs.update(reading, R=0.005**2, H=row[None])
    np.testing.assert_allclose(ours.x, theirs.x, atol=1e-10)
    np.testing.assert_allclose(ours.P, theirs.P, atol=1e-12)
    assert np.linalg.eigvalsh(ours.P).min() > 0


def test_an_error_of_rounding_in_the_covariance_dies_away():
    kalman, row = KalmanFilter(dim_x=2, dim_z=1), np.array([1.0, 0.0])
    kalman.x, kalman.F[0, 1], kalman.P[0, 1] = np.zeros(2), 0.1, 1e-6
    for _ in range(100):
        kalman.predict()
        correct(kalman, row, 0.0, 1.0)
    assert abs(kalman.P[0, 1] - kalman.P[1, 0]) < 1e-12
