"""Writes a polar as the table that OpenCPN, qtVlm and MaxSea read."""

from policies.polar import Polar
from policies.units import DEGREE, KNOT


def polar_text(polar: Polar) -> str:
    rows = [["TWA\\TWS", *(f"{round(wind / KNOT, 2):g}" for wind in polar.wind_speeds)]]
    for angle, speeds in zip(polar.angles, polar.speeds, strict=True):
        rows.append([f"{round(angle / DEGREE, 2):g}", *(f"{speed / KNOT:.2f}" for speed in speeds)])
    return "".join("\t".join(row) + "\n" for row in rows)
