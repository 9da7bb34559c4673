"""Says what is wrong with a log or its route, so that the crew knows how far to trust the rest."""

from collections.abc import Iterator, Sequence

import numpy as np

from autopilot.config.marks import Mark
from autopilot.debrief.logbook import Logbook
from autopilot.debrief.sailing import Sailing
from autopilot.readout.phrases import duration
from policies.geodesy import Position
from policies.units import DEGREE, NAUTICAL_MILE

UNDER_WAY_KN = 2.0
"""A GPS that gives no speed while the log reads this much is wrong."""
FEWEST_SECONDS = 30
MISSING = 0.05
"""A reading is said to be missing if it is for this share of the time under way."""
NEAR_M = 2 * NAUTICAL_MILE
PLAUSIBLE = (0.7, 1.15)
"""A boat that sails outside these shares of her polar has the wrong one, or a bad instrument."""
VANES_DIFFER_DEG = 3.0
MOST_PLACES = 300


def doubts(logbook: Logbook, sailing: Sailing, marks: Sequence[Mark]) -> Iterator[str]:
    under_way = np.fmax(logbook["stw_kn"], logbook["sog_kn"]) > UNDER_WAY_KN
    moving = logbook["sog_kn"] > 0
    stopped = np.count_nonzero(under_way & ~moving & ~np.isnan(logbook["lat"]))
    if stopped >= FEWEST_SECONDS and moving.any() and (under_way & (logbook["sog_kn"] == 0)).any():
        yield (
            f"For {stopped:,} s the GPS's fixes report no speed, while the log shows the boat under"
            " way. The track, the distance and the current are poor there."
        )
    for key, name in (("lat", "position"), ("twa_deg", "true wind"), ("stw_kn", "log speed")):
        lacking = int(np.isnan(logbook[key][under_way]).sum())
        if max(MISSING * under_way.sum(), FEWEST_SECONDS) < lacking < under_way.sum():
            yield f"There is no {name} for {duration(lacking)} of the time under way."
    offset, learnt = sailing.vane_offset / DEGREE, logbook["vane_offset_deg"][-1:].sum()
    if abs(offset - learnt) > VANES_DIFFER_DEG:
        yield (
            f"Her angles on the two tacks put the vane's offset at {offset:+z.0f}°, which the"
            f" account uses. The pilot, which goes by her speeds, has {learnt:+z.0f}°. One tack is"
            " slow, or the log favours one."
        )
    if np.count_nonzero(sailing.under_sail) > 300:
        share = np.median(sailing.share[sailing.under_sail])
        if not PLAUSIBLE[0] < share < PLAUSIBLE[1]:
            yield (
                f"She sailed at {share:.0%} of the polar. Check it, the log and the wind's speed"
                " before you trust the time lost to boat speed."
            )
    if marks and (away := _nearest_mark(logbook, marks)) > NEAR_M:
        yield (
            f"The route is nowhere near the track: its nearest mark is {away / NAUTICAL_MILE:,.0f}"
            " nm away. The policy's calls mean nothing."
        )


def _nearest_mark(logbook: Logbook, marks: Sequence[Mark]) -> float:
    fixed = np.flatnonzero(~np.isnan(logbook["lat"]))
    if not fixed.size:
        return 0.0
    rows = fixed[:: max(fixed.size // MOST_PLACES, 1)]
    lats, lons = logbook["lat"][rows, None], logbook["lon"][rows, None]
    mark_lats, mark_lons = np.array([mark.position for mark in marks]).T
    east = ((lons - mark_lons + 180) % 360 - 180) * np.cos(lats * DEGREE)
    row, at = np.unravel_index(np.hypot(lats - mark_lats, east).argmin(), east.shape)
    return abs(Position(lats[row, 0], lons[row, 0]).toward(marks[int(at)].position))
