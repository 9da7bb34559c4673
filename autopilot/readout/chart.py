"""The policy, laid out on the water: where to change tack, the laylines, and the time to go.

Each point is asked of the same lookup that the pilot steers by, so the picture has the present
shift, leeway and current in it. Points are chosen in the frame of the water, and then carried to
the ground by the current that the boat would meet on its way from there.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from autopilot.config.boat import Boat
from autopilot.config.marks import Mark
from autopilot.frame.coastal_lookup import CoastalLookup
from autopilot.frame.knowledge import Performance
from autopilot.frame.lookup import Lookup
from autopilot.frame.passage import PassageState
from autopilot.frame.start import NO_START, Start
from autopilot.frame.tick import Frame
from autopilot.messages import MOST_MARKS, Order
from autopilot.readout import coast
from autopilot.readout.passage import draw_passage
from autopilot.readout.units import Line, State, rungs
from policies.coastal.chart import ChartPolicy
from policies.coastal.shore import Shore
from policies.geodesy import Position
from policies.interface import Tack
from policies.units import vector

MARKS_ASTERN = 20
RINGS = 24
"""The policy is sampled on this many rings round the mark, out to a little past the boat."""
BISECTIONS = 9
"""The edge of a switching region is found on each ring by this many bisections."""
ARC_STEPS = 12
"""The outer rim of a switching region is drawn in this many steps."""
BEARINGS = 72
"""Each line of equal time to go has this many points."""
LEAST_REACH_M = 600.0
"""The closely spaced rings reach at least this far from the mark."""
BEYOND = (1.4, 2.0, 3.0, 5.0)
"""Further rings lie at these multiples of the distance that the closely spaced ones reach."""

Rehearse = Callable[[Order, Position | None, Position | None, bool], Mark | None]
"""It gives the mark that would be next after an order to change the route, or raises RefusedError.

It also takes the boat's position, the middle of the start line, and whether route mode is wanted.
"""


class Scene(NamedTuple):
    """A snapshot of what the chart is drawn from. No later tick changes anything in it."""

    leg: int
    marks: Sequence[Mark]
    next_mark: int
    arrival_radius: float
    position: Position | None
    plan: Lookup | None
    shore: Shore | None = None
    corridor: tuple[Position, Position] | None = None
    performance: Performance | None = None
    start: Start = NO_START
    rehearse: Rehearse | None = None
    passage: PassageState = PassageState()


def scene_of(frame: Frame, boat: Boat, performance: Performance, rehearse: Rehearse) -> Scene:
    nav, route, radius = frame.nav, frame.nav.route, boat.settings.arrival_radius_m
    plan = nav.advice.plan if nav.advice else None
    shore, corridor = (boat.charts.shore, nav.coastal.corridor) if boat.charts else (None, None)
    return Scene(
        route.leg,
        route.marks,
        route.next_mark,
        radius,
        nav.position,
        plan,
        shore,
        corridor,
        performance,
        frame.start,
        rehearse,
        nav.passage,
    )


def draw(scene: Scene, pause: Callable[[], object] = lambda: None) -> State:
    """Makes the object that `GET /api/chart` serves. It is slow, so it calls `pause` often."""
    first = max(scene.next_mark - MARKS_ASTERN, 0) if len(scene.marks) > MOST_MARKS else 0
    chart: State = {
        "marks": [
            {"number": number, **describe_mark(mark)}
            for number, mark in enumerate(scene.marks[first : first + MOST_MARKS], first + 1)
        ],
        "arrival_radius_m": scene.arrival_radius,
        "passage": draw_passage(scene.passage),
    }
    chart |= _surroundings(scene)
    chart |= dict.fromkeys(("switch", "laylines", "isochrones", "regions", "contours"))
    pause()
    if isinstance(plan := scene.plan, CoastalLookup):
        policy = plan.policy
        return chart | (coast.chart_policy(plan, policy) if isinstance(policy, ChartPolicy) else {})
    if not (plan and scene.position and plan.at(plan.now.to_mark).eta):
        return chart
    survey = _Survey(plan, scene.position, pause)
    return chart | {
        "switch": {tack.name.lower(): survey.region(tack) for tack in Tack},
        "laylines": {tack.name.lower(): survey.layline(tack) for tack in Tack},
        "isochrones": survey.isochrones(),
    }


def describe_mark(mark: Mark) -> State:
    lat, lon = mark.position
    gate = {"gate": [tuple(buoy.position) for buoy in mark.buoys]} if mark.gate else {}
    return {"name": mark.name, "lat": lat, "lon": lon, "leave_to": mark.leave_to, **gate}


def _surroundings(scene: Scene) -> State:
    shore, boat, ahead = scene.shore, scene.position, scene.marks[scene.next_mark :][:1]
    if not (shore and boat):
        return {"land": [], "corridor": None}
    width, to_mark = shore.coast.corridor, abs(boat.toward(ahead[0].position)) if ahead else 0.0
    return {
        "land": coast.land(shore, boat, to_mark),
        "corridor": coast.corridor(scene.corridor, width) if scene.corridor and width else None,
    }


class _Survey:
    """Samples an open-water policy round the mark, to trace its lines.

    A place is a range from the mark, and the wind angle at which the mark is seen from there.
    """

    def __init__(self, plan: Lookup, boat: Position, pause: Callable[[], object]) -> None:
        self._plan, self._now, self._boat, self._pause = plan, plan.now, boat, pause
        self._reach = reach = max(1.3 * abs(plan.now.to_mark), LEAST_REACH_M)
        inner = min(plan.now.reached_within, reach / 2)
        self._ranges = [inner + (reach - inner) * (ring / RINGS) ** 1.6 for ring in range(RINGS)]
        self._ranges += [reach * times for times in (1, *BEYOND)]

    def region(self, tack: Tack) -> State:
        """Where a boat on this tack should leave it. The three lines join up as its outline."""
        upwind, downwind = (
            [(distance, self._front(tack, distance, way)) for distance in self._ranges]
            for way in (-1, 1)
        )
        (far, start), (_, end) = upwind[-1], downwind[-1]
        sweep = end - start - tack * math.tau
        arc = [(far, start + sweep * step / ARC_STEPS) for step in range(1, ARC_STEPS)]
        lines = {"tack_front": upwind, "rim": arc, "gybe_front": downwind[::-1]}
        return {name: self._line(places, tack) for name, places in lines.items()}

    def layline(self, tack: Tack) -> Line:
        """Gives the layline of the beat or of the run, whichever the boat is nearer to."""
        breeze, upwind = self._now.breeze, abs(self._plan.off_wind) < math.pi / 2
        angle = breeze.curve.beat if upwind else breeze.run
        track = self._plan.velocity_on(tack, angle) + self._now.current
        length = self._ranges[-1] / max(abs(track), 1e-6)
        return [self._point(0j), self._point(track * length)]

    def isochrones(self) -> list[State]:
        """Lines of equal time to go, on the better tack."""
        angles = [math.tau * step / BEARINGS for step in range(BEARINGS)]
        paces = [self._best_time(self._reach / 2, angle) / (self._reach / 2) for angle in angles]
        longest = self._reach * paces[round(self._plan.off_wind / math.tau * BEARINGS) % BEARINGS]
        lines = []
        for minutes in rungs(longest):
            time, line = 60 * minutes, []
            for angle, pace in zip(angles, paces, strict=True):
                # Time is nearly in proportion to range, so one correction is enough.
                distance = time / pace * time / self._best_time(time / pace, angle)
                line.append(self._point(self._aim(distance, angle) + self._now.current * time))
            lines.append({"minutes": minutes, "line": line})
        return lines

    def _front(self, tack: Tack, distance: float, way: int) -> float:
        """Finds the wind angle at which the policy starts to ask for a switch, at this range.

        It bisects between a beam reach on this tack and one on the other, by way of the bow if
        `way` is -1 and of the stern if it is 1.
        """
        stays, switches = tack * math.pi / 2, tack * (math.pi / 2 + way * math.pi)
        self._pause()
        for _ in range(BISECTIONS):
            middle = (stays + switches) / 2
            if self._plan.at(self._aim(distance, middle), tack).decision.switch:
                switches = middle
            else:
                stays = middle
        return (stays + switches) / 2

    def _best_time(self, distance: float, angle: float) -> float:
        self._pause()
        aim = self._aim(distance, angle)
        return max(min(self._plan.at(aim, tack).eta or 0.0 for tack in Tack), 1.0)

    def _line(self, places: Sequence[tuple[float, float]], tack: Tack) -> Line:
        aims = (self._aim(*place) for place in places)
        current = self._now.current
        return [self._point(aim + current * (self._plan.at(aim, tack).eta or 0)) for aim in aims]

    def _aim(self, distance: float, angle: float) -> complex:
        return vector(self._now.breeze.direction - angle, distance)

    def _point(self, to_mark: complex) -> tuple[float, float]:
        """Gives the position from which the mark lies at `to_mark`.

        It is laid off from the boat, which is where a long leg's picture has to be true.
        """
        lat, lon = self._boat.moved(self._now.to_mark - to_mark)
        return round(lat, 6), round(lon, 6)
