"""Works out how long the boat needs to reach the start line, with leeway and current."""

import cmath
import math
from collections import deque
from statistics import median
from typing import NamedTuple

from autopilot.frame.estimate import Breeze, Estimate
from autopilot.frame.start import Approach
from policies.interface import Tack
from policies.polar import side_force
from policies.units import DEGREE, clamp, split, vector, wrap

FORM_SAMPLES = 180
"""Her speed is compared with the polar's over this many samples, which come twice a second."""
FEWEST_SAMPLES = 10
SAME_ANGLE = 20 * DEGREE
"""A polar's shape may be wrong, so samples this near the wind angle in question are preferred."""
SLOWED = 0.85
"""Under this share of her best recent speed, she was being slowed on purpose."""
SAME_HEADING = 6 * DEGREE
"""What the GPS saw her do within this angle of her heading is what she is likely to go on doing."""
FEWEST_SEEN = 30
FORM_RANGE = (0.6, 1.4)
GATHERS_WAY_S = 7.0
"""A 10 m boat comes up to speed with this time constant."""
TURN_S = 4.0
"""A 10 m boat loses this long in each quarter of a circle that she turns."""
WIDE_LENGTHS = 3.0
"""A course still leads to the line if it misses an end by no more than this many lengths."""
WORTH_HOLDING = 0.3
"""Her own course is used if it closes the line at this share of the best rate, or more."""
HELD_TO = 2.0
"""Once it is in use, both those tests are this many times as easy, so the figure does not jump."""
ANGLES = tuple(degrees * DEGREE for degrees in range(-160, 161, 5))
AIMS = (0.0, 0.25, 0.5, 0.75, 1.0)
"""The quickest way is sought to each of these shares of the way along the line."""


class Line(NamedTuple):
    """The start line as it is seen from the bow, in metres north + i east."""

    pin: complex
    boat: complex
    forward: complex
    """This is a unit vector square to the line, toward the course."""

    @property
    def distance(self) -> float:
        return (self.pin / self.forward).real

    def is_met_by(self, velocity: complex, margin: float) -> bool:
        """Says whether a straight track from the bow crosses between the ends."""
        going = velocity / self.forward
        if going.real <= 0:
            return False
        low, high = sorted((end / self.forward).imag for end in (self.pin, self.boat))
        return low - margin <= going.imag / going.real * self.distance <= high + margin


class _Sample(NamedTuple):
    angle: float
    share: float
    """She made this share of the polar's speed."""
    heading: float
    over_ground: complex | None


class ApproachModel:
    """Keeps what the boat has lately made of her polar, and predicts her run to the line by it."""

    def __init__(self, tack_loss: float) -> None:
        self._tack_loss = tack_loss
        self._as_she_heads = False
        self._form: deque[_Sample] = deque(maxlen=FORM_SAMPLES)

    def watch(self, estimate: Estimate) -> None:
        breeze, angle = estimate.breeze, estimate.wind_angle
        if breeze is None or angle is None or estimate.speed is None or estimate.motoring:
            return
        if _draws(breeze, angle) and (target := _polar_speed(breeze, angle)):
            track, seen = estimate.ground_track, None
            if track and track.course is not None:
                seen = vector(track.course, track.speed)
            self._form.append(_Sample(angle, estimate.speed / target, estimate.heading, seen))

    def approach(self, line: Line, estimate: Estimate) -> Approach | None:
        """Gives None if she is over the line, or cannot get there."""
        breeze, angle = estimate.breeze, estimate.wind_angle
        if line.distance <= 0:
            return None
        if breeze is None or angle is None or not estimate.north_known or estimate.motoring:
            return _by_gps(line, estimate)
        form = self._form_at(angle)
        ways = [each for each in ANGLES if breeze.curve.no_go <= abs(each) <= breeze.deepest]
        ways += [-breeze.curve.beat, breeze.curve.beat]
        velocities = {each: _velocity(estimate, breeze, each, form) for each in ways}
        best = max((each / line.forward).real for each in velocities.values())
        own = _velocity(estimate, breeze, angle, form)
        ease, closing = HELD_TO if self._as_she_heads else 1.0, (own / line.forward).real
        leads_there = line.is_met_by(own, ease * WIDE_LENGTHS * estimate.hull.length)
        self._as_she_heads = (
            _draws(breeze, angle) and leads_there and ease * closing > WORTH_HOLDING * best
        )
        slowness = 1 - estimate.likely_speed / max(abs(own - estimate.current), 1e-3)
        if self._as_she_heads:
            # The model and the GPS err in different ways, so their mean is better than either.
            seen = self._seen_velocity(estimate.heading, form)
            if seen is not None and (by_gps := (seen / line.forward).real) > 0:
                closing = (closing + by_gps) / 2
            share = ((own - estimate.current) / line.forward).real / closing
            return Approach(
                _from_her_speed(line.distance / closing, share * slowness, estimate), True
            )
        seconds = self._quickest(line, estimate, velocities)
        if seconds == math.inf:
            return None
        slowness = 1 - estimate.likely_speed / max(form * _polar_speed(breeze, 0.0), 1e-3)
        return Approach(_from_her_speed(seconds, max(slowness, 0.0), estimate), False)

    def _form_at(self, angle: float) -> float:
        alike = [each for each in self._form if abs(wrap(each.angle - angle)) < SAME_ANGLE]
        shares = sorted(x.share for x in (alike if len(alike) >= FEWEST_SAMPLES else self._form))
        if not shares:
            return 1.0
        at_speed = SLOWED * shares[9 * len(shares) // 10]
        return clamp(median(share for share in shares if share >= at_speed), *FORM_RANGE)

    def _seen_velocity(self, heading: float, form: float) -> complex | None:
        """Gives her mean velocity over the ground, when she was at speed on this heading."""
        seen = [
            each.over_ground
            for each in self._form
            if each.over_ground is not None
            and abs(wrap(each.heading - heading)) < SAME_HEADING
            and each.share > SLOWED * form
        ]
        return sum(seen) / len(seen) if len(seen) >= FEWEST_SEEN else None

    def _quickest(self, line: Line, estimate: Estimate, velocities: dict[float, complex]) -> float:
        """Tries each straight course, and each beat or run with one more turn in it."""
        now, scale = estimate.wind_angle or 0.0, estimate.hull.time_scale

        def turning(onto: float) -> float:
            changes_tack = Tack.of(onto) is not estimate.tack
            return TURN_S * scale * abs(wrap(onto - now)) / (math.pi / 2) + (
                self._tack_loss / 2 * changes_tack
            )

        times = [
            line.distance / (velocity / line.forward).real + turning(angle)
            for angle, velocity in velocities.items()
            if line.is_met_by(velocity, 0.0)
        ]
        for angle in (min(map(abs, velocities)), max(velocities)):
            port, starboard = velocities[-angle], velocities[angle]
            for share in AIMS:
                legs = split(line.pin + share * (line.boat - line.pin), port, starboard)
                if legs and min(legs) >= 0:
                    times.append(sum(legs) + self._tack_loss + turning(estimate.tack * angle))
        return min(times, default=math.inf)


def _draws(breeze: Breeze, angle: float) -> bool:
    return abs(angle) > breeze.curve.beat - 10 * DEGREE


def _polar_speed(breeze: Breeze, angle: float) -> float:
    return breeze.curve.speed(max(abs(angle), breeze.curve.beat))


def _velocity(estimate: Estimate, breeze: Breeze, angle: float, form: float) -> complex:
    """Gives the velocity over the ground at full speed, at a signed wind angle."""
    wind = estimate.wind or breeze
    track = wind.direction - angle - estimate.leeway * side_force(angle)
    return vector(track, form * _polar_speed(breeze, angle)) + estimate.current


def _from_her_speed(at_full_speed: float, slowness: float, estimate: Estimate) -> float:
    """Adds the time that is lost while she gathers way, or takes off what her extra way saves."""
    lag, seconds = GATHERS_WAY_S * estimate.hull.time_scale, at_full_speed
    for _ in range(4):
        seconds = max(at_full_speed + slowness * lag * (1 - math.exp(-seconds / lag)), 0.0)
    return seconds


def _by_gps(line: Line, estimate: Estimate) -> Approach | None:
    """With no wind to go by, she is taken to keep the speed that she has."""
    track = estimate.ground_track
    if not track or track.course is None:
        return None
    velocity = cmath.rect(track.speed, track.course)
    if not line.is_met_by(velocity, WIDE_LENGTHS * estimate.hull.length):
        return None
    return Approach(line.distance / (velocity / line.forward).real, True)
