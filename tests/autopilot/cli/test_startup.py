import subprocess
import sys

PROGRAM = """
import sys
from autopilot.cli.startup import import_filters
import_filters()
import autopilot.daemon.loop
print("scipy.stats" in sys.modules or "scipy.linalg" in sys.modules)
from filterpy.kalman import KalmanFilter
kalman = KalmanFilter(1, 1)
kalman.update(0.0, R=1.0, H=kalman.H)
print(round(kalman.log_likelihood, 3), "scipy.stats" in sys.modules)
from filterpy.kalman import MerweScaledSigmaPoints
print(MerweScaledSigmaPoints(1, 1.0, 2.0, 0.0).sigma_points(0.0, 4.0).max())
"""


def test_the_daemon_starts_without_scipy_and_filterpy_still_has_it():
    said = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert said.stdout.split() == ["False", "-0.919", "True", "2.0"]


def test_numpy_is_not_loaded_before_a_command_has_limited_its_threads():
    program = "import sys, autopilot.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
