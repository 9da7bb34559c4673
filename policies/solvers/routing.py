"""The router: the hybrid problem of Festa and Ferretti (2017), with time as a state.

The state is a place on the Earth, the time, and a mode, which is a tack with a sail. The wind and
the current are known functions of place and time, so the problem has no noise, and its dynamic
programming equation can be solved forward for the earliest time T at which each state is reached:

    T(y, q') = min over x, q of  T(x, q) + C(q, q') + tau(x, y, q', T(x, q) + C(q, q'))

C is the time lost in a change of mode, and tau is the time to sail the rhumb line from x to y.
Since to set out later is never to arrive sooner, Dijkstra's method solves it in one pass.

That is done first on a lattice over all the water, which picks the way round the land and the
weather. The same search then improves the route on small graphs that are laid along it, so its
corners are not tied to the lattice. Times always come from sailing the route itself.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from policies.arrays import Counts, Reals
from policies.coastal.waters import Coast, UnsailableError
from policies.geodesy import Position, from_equator, from_mercator, mercator_metres
from policies.interface import Tack
from policies.radial import TACK_INDEX
from policies.routing import graphs
from policies.routing.itinerary import LONGEST_PASSAGE, Activity, Isochrones, Itinerary, Step
from policies.routing.sea import Places, Sea
from policies.routing.weather import LIKELY_ERRORS, Error, PassageWeather
from policies.solvers import routing_kernels as kernels
from policies.solvers.routing_tables import WINDS, Rig, boat_table, curves_of, weather_table
from policies.units import DEGREE, NAUTICAL_MILE, clamp

CELLS = 4000
FEWEST_CELLS = 1000
"""A short passage in open water has fewer, since they need not be much finer than the forecast."""
CELLS_PER_POINT = 5
"""So many of them then lie between one point of the forecast's grid and the next."""
MOST_CELLS = 250_000
"""A lattice of this size takes about a gigabyte."""
WIDENINGS = (1.0, 3.0, 9.0)
"""While land bars the way, or the route skirts its edge, the ellipse widens by these multiples."""
SHORTEST_PASSAGE_M = 10.0
ROUGH_LOSS = 0.005
"""On the lattice, whose edges cannot all lie along a beat, short tacks lose this share of speed."""
FINE_LOSS = 0.03
"""Afterwards they lose this much, so that the route has real tacks wherever there is room."""
FINER = 3
"""They also read the weather this many times as closely, or the corners would fit the gaps."""
FINE_STEP_S = 1800.0
STEPS = (0.25, 0.12, 0.06, 0.03, 0.015)
"""The corners are moved by these shares of a leg, in turn."""
MOST_ROUNDS = 6
"""A step is tried again while it gains, but no more often than this."""
WORTH_HAVING = 2e-5
"""A gain, or a waypoint, must be worth this share of the whole time."""
MOST_TOLL_S = 20.0
LEGS = 36
"""The route is given about this many legs while its corners are being moved."""
FEWEST_LEGS = 8
"""In open water it has two for each reading of the weather if that is fewer, down to this."""
_ACTIVITIES = (Activity.SAILING, Activity.SHORT_TACKS, Activity.MOTORING, Activity.WAITING)
_MOST_LOGGED = 5000
_NO_WATER = (
    "the mark cannot be reached: no water joins it to the start, with this clearance and within the"
    " forecast's area. Check both, lessen the clearance, or put a mark in the narrows."
)
_NO_WIND = (
    "the mark cannot be reached under sail: there is too little wind, or too much current."
    " Try another time, or allow motoring."
)


class Departure(NamedTuple):
    time: float
    tack: Tack | None = None
    sail: int | None = None


class Routing(NamedTuple):
    itinerary: Itinerary
    isochrones: Isochrones


class Router:
    """Routes one passage, as often as it is asked. Its methods raise UnsailableError."""

    def __init__(
        self,
        rig: Rig,
        coast: Coast,
        weather: PassageWeather,
        ends: tuple[Position, Position],
        cells: int | None = None,
        cell: float | None = None,
    ) -> None:
        """Give either `cell`, the lattice's spacing, or `cells`, about how many nodes it has."""
        length = abs(ends[0].toward(ends[1]))
        if length > LONGEST_PASSAGE * 1.001:
            raise UnsailableError(
                f"the leg is {length / NAUTICAL_MILE:.0f} nm long, and"
                f" {LONGEST_PASSAGE / NAUTICAL_MILE:.0f} is the most that can be planned."
                " Check that latitude comes before longitude, or add marks."
            )
        if length < SHORTEST_PASSAGE_M:
            raise UnsailableError("the start is at the mark already.")
        self._rig, self._whole = rig, weather
        bounds = weather.wind.box if weather.wind.bounded else None
        cells = cells or _cells_for(coast, weather, length)
        self._seas = (Sea(coast, ends, cells, each, bounds, cell) for each in WIDENINGS)
        if not self._widen():
            raise UnsailableError(_NO_WATER)

    def route(self, departure: Departure, error: Error | None = None) -> Routing:
        """Finds the quickest route, in the forecast or in one that is wrong in a given way."""
        while True:
            weather = self.weather.with_error(error) if error else self.weather
            search = _Search(self._rig, weather, self.sea, departure)
            way, reached = search.on_lattice(self._lattice.graph)
            cramped = way and self.sea.land.size and self.sea.is_near_the_rim(way.places)
            if not (cramped and self._widen()):
                break
        if way is None:
            raise UnsailableError(_NO_WIND)
        nodes = self._lattice.nodes
        times = np.where((nodes >= 0) & (reached[nodes] <= reached[-1]), reached[nodes], np.nan)
        return Routing(
            search.itinerary(search.improve(way)), Isochrones(self._lattice.places, times)
        )

    def spread(self, departure: Departure) -> Iterator[tuple[Error, Itinerary | None]]:
        """Routes afresh in each of the ways that the forecast is likely to be wrong."""
        for error in LIKELY_ERRORS:
            if self.weather.wind.times.size > 1 or not error.late:
                try:
                    yield error, self.route(departure, error).itinerary
                except UnsailableError:
                    yield error, None

    def _widen(self) -> bool:
        """Moves on to the next sea that has a way through it, and says whether there was one."""
        for sea in self._seas:
            if sea.outline.area / sea.cell**2 > MOST_CELLS:
                raise UnsailableError(
                    f"the grid may have {MOST_CELLS:,} cells. Use larger ones, or a shorter leg."
                )
            if sea.water:
                self.sea, self.weather = sea, self._whole.cut(sea.box)
                self._lattice = graphs.lattice(sea)
                return True
        return False


def _cells_for(coast: Coast, weather: PassageWeather, length: float) -> int:
    if coast.avoid or coast.within or coast.world:
        return CELLS
    layers = filter(None, (weather.wind, weather.current, weather.gusts, weather.waves))
    finest = min(np.diff(each.lats).min() for each in layers) * 60 * NAUTICAL_MILE
    # The ellipse's area is about twice the square of the passage's length.
    return round(clamp(2 * (CELLS_PER_POINT * length / finest) ** 2, FEWEST_CELLS, CELLS))


_Model = tuple[kernels.Weather, kernels.Boat]


class _Way(NamedTuple):
    """A path through a graph, with the time and the sail on reaching each corner."""

    places: Places
    times: Reals
    sails: Counts
    cost: float


class _Search:
    """The searches for one departure in one forecast."""

    def __init__(self, rig: Rig, weather: PassageWeather, sea: Sea, departure: Departure) -> None:
        self._rig, self._weather, self._sea, self._departure = rig, weather, sea, departure
        cell = sea.cell * float(mercator_metres(sea.box.middle.lat))
        rough = weather_table(weather, rig.limits, 1.5 * cell)
        # Where a tack costs much, short ones would cost more than the usual share.
        speed = max(np.abs(curves_of(rig.sails[0], rig.deepest).boards).max(), 0.1)
        loss = rig.tack_loss / (rig.tack_loss + 4 * cell / speed)
        self._rough = rough, boat_table(rig, 1 - max(ROUGH_LOSS, loss))
        fine = rough._replace(stride=rough.stride / FINER, longest_step=FINE_STEP_S)
        self._fine = fine, boat_table(rig, 1 - max(FINE_LOSS, 2 * loss / (1 + loss)))
        self._tack = kernels.ANY if departure.tack is None else TACK_INDEX[departure.tack]

    def on_lattice(self, graph: graphs.Graph) -> tuple[_Way | None, Reals]:
        """Also gives the time at which each node is reached."""
        return self._best(graph, self._rough)

    def improve(self, way: _Way) -> _Way:
        """Each round straightens the route, puts in its tacks, and then moves its corners."""
        readings = (way.times[-1] - way.times[0]) / self._rough[0].longest_step
        legs = LEGS if self._sea.land.size else clamp(2 * readings, FEWEST_LEGS, LEGS)
        longest = np.abs(np.diff(way.places)).sum() / legs
        way = self._moved(way, longest, self._rough, STEPS[:2])
        best = self._cut_short(way, longest)
        for steps in (STEPS, STEPS[1:]):
            way = self._cut_short(self._moved(best, longest, self._fine, steps), longest)
            best = min(best, way, key=lambda each: each.cost)
        return best

    def itinerary(self, way: _Way) -> Itinerary:
        nodes, log = self._nodes(way.places), np.zeros((_MOST_LOGGED, kernels.LOGGED))
        t, tack, over, steps = float(self._departure.time), self._tack, 0.0, list[Step]()
        for leg, (last_sail, sail) in enumerate(pairwise(way.sails.tolist())):
            t += self._rig.change_loss * (sail != last_sail)
            spent, _, excess, tack, rows = kernels.sail_leg(
                *self._fine, nodes, leg, leg + 1, t, sail, tack, math.inf, log
            )
            t, over = t + float(spent), over + excess
            steps += self._steps(log[:rows], way.places[leg : leg + 2], sail)
        start, mark = (Position(lat, (lon + 180) % 360 - 180) for lat, lon in self._sea.ends)
        steps[0] = steps[0]._replace(time=self._departure.time, position=start)
        wind, current = self._weather.at(t, self._sea.ends[1])
        last = steps[-1]._replace(time=t, position=mark, wind=wind, current=current, corner=True)
        return Itinerary((*steps, last), over)

    def _steps(self, log: Reals, ends: Places, sail: int) -> Iterator[Step]:
        weather, times, way = self._weather, log[:, 0], ends[1] - ends[0]
        lats, lons = from_mercator(_along(ends, log[:, 1]))
        currents = weather.current.at(times, lats, lons)
        winds = weather.wind.at(times, lats, lons) + currents * weather.over_ground
        gusts, waves = (
            layer.at(times, lats, lons).real.tolist() if layer else [None] * len(log)
            for layer in (weather.gusts, weather.waves)
        )
        for row, (t, _, speed, angle, activity) in enumerate(log.tolist()):
            yield Step(
                t,
                Position(lats.item(row), (lons.item(row) + 180) % 360 - 180),
                winds.item(row),
                currents.item(row),
                complex(speed * way / abs(way)),
                angle * DEGREE,
                _ACTIVITIES[int(activity)],
                sail,
                gusts[row],
                waves[row],
                corner=row == 0,
            )

    def _moved(self, way: _Way, longest: float, model: _Model, steps: tuple[float, ...]) -> _Way:
        route, cost = graphs.divided(way.places, longest), math.inf
        for step in steps:
            for _ in range(MOST_ROUNDS):
                found, _ = self._best(graphs.near_route(route, self._sea, step), model)
                if found is None:
                    return way
                way, route = found, graphs.divided(found.places, 2 * longest)
                gain, cost = cost - way.cost, way.cost
                if gain < WORTH_HAVING * (way.times[-1] - way.times[0]):
                    break
        return way

    def _cut_short(self, way: _Way, longest: float) -> _Way:
        route = graphs.divided(way.places, longest)
        along, every = (
            np.cumsum(np.abs(np.diff(each, prepend=each[0]))) for each in (way.places, route)
        )
        times = np.interp(every, along, way.times)
        sails = way.sails[np.searchsorted(along, every).clip(1, along.size - 1)]

        def boards(one: Counts, other: Counts) -> Places:
            return self._boards(route[one], route[other], times[one], times[other], sails[other])

        # A leg of no length must not pay its way by having a tack counted as a gybe.
        toll = min(abs(self._rig.tack_loss - self._rig.gybe_loss), MOST_TOLL_S)
        toll = max(toll, WORTH_HAVING * float(way.times[-1] - way.times[0]))
        found, _ = self._best(graphs.short_cuts(route, self._sea, boards), self._fine, toll)
        if found is None:
            raise UnsailableError(_NO_WIND)
        return found

    def _boards(
        self, starts: Places, ends: Places, begins: Reals, finishes: Reals, sails: Counts
    ) -> Places:
        """Gives the places at which to change tack on a beat or a run, for either tack first."""
        weather, way = self._weather, ends - starts
        middle = (begins + finishes) / 2, *from_mercator((starts + ends) / 2)
        current = weather.current.at(*middle)
        wind = weather.wind.at(*middle) + current * weather.over_ground
        toward = np.exp(1j * np.angle(wind))
        table = np.array([curves_of(each, self._rig.deepest).boards for each in self._rig.sails])
        rows = np.rint(np.abs(wind) / WINDS[1]).astype(np.intp).clip(0, WINDS.size - 1)
        board = table[sails, rows, ((way / toward).real < 0).astype(np.intp)]
        port, starboard = toward * board + current, toward * board.conj() + current
        with np.errstate(divide="ignore", invalid="ignore"):
            across = (port.conj() * starboard).imag
            on_port = (way.conj() * starboard).imag / across
            on_starboard = (port.conj() * way).imag / across
            corners = starts + np.array([on_port * port, on_starboard * starboard])
        return np.where((on_port > 0) & (on_starboard > 0), corners, np.nan)

    def _best(
        self, graph: graphs.Graph, model: _Model, toll: float = 0.0
    ) -> tuple[_Way | None, Reals]:
        departure = self._departure
        sail = kernels.ANY if departure.sail is None else departure.sail
        costs, times, came_from = kernels.search(
            *model,
            self._nodes(graph.places),
            graph.first,
            graph.heads,
            float(departure.time),
            self._tack,
            sail,
            float(toll),
        )
        reached = np.take_along_axis(times, costs.argmin(axis=1, keepdims=True), 1)[:, 0]
        if math.isinf(cost := costs[-1].min()):
            return None, reached
        modes = costs.shape[1]
        states = [costs.size - modes + int(costs[-1].argmin())]
        while came_from[states[-1]] >= 0:
            states.append(came_from[states[-1]])
        nodes, mode = np.divmod(states[::-1], modes)
        return _Way(graph.places[nodes], times[nodes, mode], mode // 3, float(cost)), reached

    def _nodes(self, places: Places) -> kernels.Nodes:
        lats, lons = from_mercator(places)
        metres, places = mercator_metres(lats), np.ascontiguousarray(places)
        rooms = self._sea.room(places) if self._sea.land.size else np.inf
        return kernels.Nodes(places, lats, lons, metres, from_equator(lats), rooms * metres)


def _along(ends: Places, shares: Reals) -> Places:
    """Gives the places that are some shares of a rhumb line's true length from its start."""
    charted, way = np.linspace(0, 1, 65), ends[1] - ends[0]
    scales = mercator_metres(from_mercator(ends[0] + way * (charted[:-1] + charted[1:]) / 2)[0])
    true = np.append(0, np.cumsum(scales) / scales.sum())
    return np.asarray(ends[0] + way * (shares + np.interp(shares, true, charted - true)))
