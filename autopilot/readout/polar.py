"""The polar in use, as `GET /api/polar` and `autopilot polar` give it."""

from autopilot.frame.knowledge import Performance
from autopilot.readout.units import State
from policies.units import DEGREE, KNOT


def polar_summary(performance: Performance) -> State:
    source = "learnt" if performance.measured else "given" if performance.given else "estimated"
    minutes = round(performance.sailed_s / 60)
    return {"source": source, "revision": performance.revision, "sailed_minutes": minutes}


def polar_table(performance: Performance) -> State:
    """Gives the speeds with a row for each angle. The column for a calm is left out."""
    polar, measured = performance.polar, performance.measured
    curves = [polar.curve(wind) for wind in polar.wind_speeds[1:]]
    return {
        **polar_summary(performance),
        "twa_deg": [round(angle / DEGREE, 2) for angle in polar.angles],
        "tws_kn": [round(curve.wind_speed / KNOT, 2) for curve in curves],
        "speed_kn": [[round(speed / KNOT, 3) for speed in row[1:]] for row in polar.speeds],
        "measured": [list(row[1:]) for row in measured] if measured else None,
        "beat_deg": [round(curve.beat / DEGREE) for curve in curves],
        "run_deg": [round(curve.run / DEGREE) for curve in curves],
    }
