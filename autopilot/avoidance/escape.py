"""Tries every way out from where the boat is, and picks the best.

A way out is a wind angle on this tack, or one on the other by a tack or a gybe. If she may not go
round and every course on this tack leads to the hazard sooner or later, it is a luff.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from autopilot.avoidance.surroundings import PLENTY, Room, Surroundings
from autopilot.avoidance.tracks import by_way_of, tracks_to, turning_time
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from policies.arrays import Reals
from policies.units import DEGREE

CHOICES = 12
"""This many wind angles are tried on each tack."""
ROUGHLY = 3
"""To see only whether there is a way out by going round, one in so many is tried."""
WELL_CLEAR = 2.0
"""More room than this is worth no more. Room is a multiple of the distance that is defended."""
OPENING = 0.3
"""Beside the least room, that at the end of the track counts this much, up to three times."""
FROM_DEMAND = 0.1
"""Each radian from the course that was asked for counts this much against a way out."""
FROM_HEADING = 0.15
"""Each radian from the present heading counts this much against it."""
FROM_LAST = 0.15
"""So does each radian from the angle that was chosen last time, which stops dithering."""
SWITCHING = 0.1
"""A change of tack counts this much against it."""
KEEPING = 0.3
"""The way round that has been proposed already counts this much more."""
DEAD_END = 1.5
"""This much counts against a course on this tack that only puts the hazard off."""
AGROUND = 5.0
"""This much counts against a track that is on land from start to end."""
DRAWS_AWAY = 0.05
"""A track that ends with this much more than its least room is leaving the hazard behind."""
LUFFED = 15 * DEGREE
"""No sail draws this near the wind, and yet a wave is not likely to put the boat about."""
ROOM_TO_LIE = 4.0
"""A boat is stopped with this much room if she can be, since she forereaches and drifts."""


class Escape(NamedTuple):
    turn: Turn | None
    """It is None if the best way out is on this tack."""
    staying: float
    """This is the best wind angle on this tack."""
    switching: float
    """This is the one to take up on the other."""
    room_staying: float
    trapped: bool
    """Every course on this tack leads to a hazard sooner or later."""


@dataclass(frozen=True)
class EscapeSearch:
    """It holds for one place and time. Angles are on this tack, as `by_way_of` gives them."""

    estimate: Estimate
    breeze: Breeze
    drift: complex
    near: Surroundings

    def are_clear(self, angles: Sequence[float], seconds: float) -> NDArray[np.bool_]:
        tracks = tracks_to(np.array(angles), self.estimate, self.breeze, self.drift, seconds)
        return self.near.are_cleared(*tracks)

    def room(self, angles: Reals, seconds: float = 0.0, delay: float = 0.0) -> Room:
        """By default the tracks are long enough for the turn and as much again."""
        seconds = seconds or 2 * turning_time(self.estimate)
        tracks = tracks_to(angles, self.estimate, self.breeze, self.drift, seconds, delay)
        return self.near.room(*tracks)

    def room_luffing(self) -> float:
        return self.room(np.array([LUFFED])).least.item()

    def can_wait(self, seconds: float, turns: Sequence[Turn]) -> bool:
        """Says whether there would still be a way out, after standing on for so long.

        `turns` are the ways round that she can count on. With none, a luff with room will do.
        """
        choices = self.choices()
        by_turns = [by_way_of(turn, choices[::ROUGHLY]) for turn in turns]
        room = self.room(np.concatenate([choices, *by_turns, [LUFFED]]), delay=seconds)
        leads_out = _lead_out(room) & (room.least >= 1)
        return bool(leads_out[:-1].any() or (not turns and room.least[-1] >= ROOM_TO_LIE))

    def best(
        self,
        wanted: float,
        turns: Sequence[Turn],
        asked: Turn | None,
        steering: float | None,
        seconds: float,
        hampered: bool,
        switching: float = 0.0,
    ) -> Escape:
        """`asked` and `steering` are the way round and the angle that were chosen last time.

        With `hampered` she cannot count on going round either way, so she avoids a dead end early.
        `switching` is a further count against the other tack.
        """
        choices = self.choices()
        angles = np.array([choices, *(by_way_of(turn, choices) for turn in turns)])
        room = Room(*(each.reshape(angles.shape) for each in self.room(angles.ravel(), seconds)))
        merit, lasting = self._merit(angles, room, wanted), _lead_out(room)[0]
        merit[1:] += np.array([KEEPING if turn is asked else 0.0 for turn in turns])[:, None]
        merit[1:] -= SWITCHING + switching
        if steering is not None:
            merit[0] += FROM_LAST * (np.abs(choices - steering).min() - np.abs(choices - steering))
        if hampered:
            merit[0, ~lasting] -= DEAD_END
        way, staying = int(merit.max(axis=1).argmax()), int(merit[0].argmax())
        return Escape(
            turns[way - 1] if way else None,
            choices.item(staying),
            choices.item(merit[way].argmax()),
            room.least.item(0, staying),
            trapped=not lasting.any(),
        )

    def _merit(self, angles: Reals, room: Room, wanted: float) -> Reals:
        now = angle_on(self.estimate.tack, self.breeze.direction - self.estimate.heading)
        merit = np.minimum(room.least, WELL_CLEAR) + 2 * np.minimum(room.least, 1)
        merit += OPENING * np.minimum(room.last, 3)
        merit -= FROM_DEMAND * np.abs((angles - wanted + math.pi) % math.tau - math.pi)
        merit -= FROM_HEADING * np.abs(angles - now)
        # Where every course touches, the best is the one that puts it off longest.
        return np.asarray(merit - AGROUND * room.lost)

    def choices(self) -> Reals:
        """Gives the wind angles to try, from the closest to the deepest."""
        breeze = self.breeze
        ends = breeze.curve.beat, breeze.deepest
        closest, deepest = ends if self.estimate.wind else map(breeze.safe_unseen, ends)
        return np.linspace(closest, deepest, CHOICES)


def _lead_out(room: Room) -> NDArray[np.bool_]:
    """Says of each track whether it keeps clear, and ends drawing away or with plenty of room."""
    clear = room.least >= min(1.0, 0.95 * room.least.max())
    return clear & (room.least > 0) & (room.last >= np.minimum(room.least + DRAWS_AWAY, PLENTY))
