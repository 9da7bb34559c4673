import subprocess
import sys

PROGRAM = """
import sys
from autopilot.cli.startup import import_filters
import_filters()
import autopilot.daemon.loop
print("scipy.stats" in sys.modules)
from filterpy.kalman import KalmanFilter
kalman = KalmanFilter(1, 1)
kalman.update(0.0, R=1.0, H=kalman.H)
print(round(kalman.log_likelihood, 3), "scipy.stats" in sys.modules)
"""


def test_the_daemon_starts_without_statistics_and_filterpy_still_has_them():
    said = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True)
    assert said.stdout.split() == ["False", "-0.919", "True"]


def test_numpy_is_not_loaded_before_a_command_has_limited_its_threads():
    program = "import sys, autopilot.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
