"""The compiled loops of the router: sailing one rhumb line, and searching a graph of them.

The problem that they solve is set out in `policies.solvers.routing`.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Counts, Reals
from policies.solvers.compiled import kernel

SAILING = 0
SHORT_TACKS = 1
MOTORING = 2
WAITING = 3
ANY = -1
"""A boat that has not set out, or is under motor, can take either tack or any sail for nothing."""
OVER_LIMIT_COST = 50.0
"""A second in weather that is over a limit costs this many more."""
ADRIFT_COST = 3.0
"""A second costs this many more where she cannot hold her line, and would have to anchor."""
LONGEST_WAIT_S = 3 * 86_400.0
"""A leg is given up when she has made no ground on it for this long."""
WIDEST_CRAB = 110
"""No heading is tried that is more than this many degrees from the track."""
CREEPING = 0.02
"""A boat that is slower than this, in metres a second, is taken to be waiting."""
LOGGED = 5
"""A row of the log has the time, the share of the leg, the speed, the angle and the activity."""
_LOOSE = {"arcp", "contract", "reassoc"}
"""These liberties with arithmetic leave infinity its meaning."""
_FLAT_WITHIN = 20_000.0
"""The chart's scale is taken to change evenly over this many of its units of northing."""
_DEGREES = 180 / math.pi
_TURNS = np.exp(-1j * np.radians(np.arange(-360, 361)))
"""Entry 360 + n turns the wind's bearing into the heading for a wind angle of n degrees."""


class Grid(NamedTuple):
    """A layer of the forecast, with even steps of latitude and longitude."""

    times: Reals
    values: NDArray[np.complex64]
    south: float
    west: float
    rows_per_degree: float
    columns_per_degree: float
    period: float


class Weather(NamedTuple):
    wind: Grid
    current: Grid
    excess: Grid
    """Its real part is the gusts over their limit, and its imaginary part the waves over theirs."""
    current_in_wind: float
    """It is 1 if the wind is over the ground, and otherwise 0."""
    wind_limit: float
    limited: bool
    ends: float
    longest_step: float
    """The weather is read at least once in this many seconds, and once in `stride` metres."""
    stride: float


class Boat(NamedTuple):
    speeds: Reals
    """They are by sail, wind speed and each whole degree from -360 to 360."""
    rows_per_speed: float
    one_tack: NDArray[np.bool_]
    """This says which of the speeds are made without short tacks."""
    tack_loss: float
    gybe_loss: float
    change_loss: float
    motor_below: float
    motor_speed: float


class Nodes(NamedTuple):
    places: NDArray[np.complex128]
    lats: Reals
    lons: Reals
    metres: Reals
    """One unit of the chart is this many metres at each."""
    from_equator: Reals
    rooms: Reals
    """A current may set her back this many metres from each, and leave her in the water."""


@njit(inline="always")
def _between(place: float, count: int) -> tuple[int, float]:
    place = min(max(place, 0.0), count - 1.0)
    index = min(int(place), count - 2)
    return index, place - index


@njit(fastmath=_LOOSE, error_model="numpy")
def _read(grid: Grid, t: float, lat: float, lon: float) -> complex:
    times, values = grid.times, grid.values
    early, late, share = 0, len(times) - 1, 0.0
    if late > 0:
        if t > times[late] and grid.period > 0:
            t -= grid.period * math.ceil((t - times[late]) / grid.period)
        while late - early > 1:
            middle = (early + late) // 2
            early, late = (middle, late) if times[middle] <= t else (early, middle)
        share = min(max((t - times[early]) / (times[late] - times[early]), 0.0), 1.0)
    row, up = _between((lat - grid.south) * grid.rows_per_degree, values.shape[1])
    column, along = _between((lon - grid.west) * grid.columns_per_degree, values.shape[2])
    north = east = 0.0
    for step, by_time in ((early, 1 - share), (late, share)):
        for i, by_row in ((row, by_time * (1 - up)), (row + 1, by_time * up)):
            left, right = values[step, i, column], values[step, i, column + 1]
            north += by_row * (left.real + along * (right.real - left.real))
            east += by_row * (left.imag + along * (right.imag - left.imag))
    return complex(north, east)


@njit(fastmath=_LOOSE, error_model="numpy")
def _made_good(boat: Boat, sail: int, wind: complex, current: complex) -> tuple[float, float, int]:
    """Gives the speed along a track, the wind angle in degrees, and the activity.

    The wind and the current are turned so that the track is north. It walks round the polar to the
    heading whose velocity, with the current, has no part across the track.
    """
    force = math.sqrt(wind.real**2 + wind.imag**2)
    toward = complex(wind.real / force, wind.imag / force) if force > 0 else 1 + 0j
    row, stronger = _between(force * boat.rows_per_speed, boat.speeds.shape[1])
    table, first = boat.speeds, 360 + math.floor(math.atan2(toward.imag, toward.real) * _DEGREES)

    def velocity(at: int) -> complex:
        speed = table[sail, row, at] + stronger * (table[sail, row + 1, at] - table[sail, row, at])
        heading = toward * _TURNS[at]
        return complex(speed * heading.real + current.real, speed * heading.imag + current.imag)

    here = velocity(first)
    made, angle, activity = min(here.real, 0.0), float(first - 360), WAITING
    way, through_water = 1 if here.imag >= 0 else -1, 0.0
    for at in range(first, first + way * WIDEST_CRAB, way):
        there = velocity(at + way)
        if (there.imag >= 0) != (here.imag >= 0):
            share = here.imag / (here.imag - there.imag)
            made, angle = here.real + share * (there.real - here.real), at - 360 + way * share
            one_tack = boat.one_tack[sail, row + (stronger > 0.5), at + way * (share > 0.5)]
            activity = SAILING if one_tack else SHORT_TACKS
            through_water = math.sqrt((made - current.real) ** 2 + current.imag**2)
            break
        here = there
    if through_water < boat.motor_below and boat.motor_speed > abs(current.imag):
        ahead = math.sqrt(boat.motor_speed**2 - current.imag**2)
        if ahead + current.real > made or boat.motor_below == math.inf:
            off_wind = toward * complex(ahead, current.imag)
            made, activity = ahead + current.real, MOTORING
            angle = math.atan2(off_wind.imag, off_wind.real) * _DEGREES
    return made, angle - 360 * ((angle > 180) - (angle < -180)), activity


@njit(fastmath=_LOOSE, error_model="numpy")
def _is_over_limit(weather: Weather, t: float, lat: float, lon: float) -> bool:
    excess = _read(weather.excess, t, lat, lon)
    windy = abs(_read(weather.wind, t, lat, lon)) > weather.wind_limit
    return windy or excess.real > 0 or excess.imag > 0


@njit(inline="always")
def _charted(share: float, bends: tuple[float, float]) -> float:
    """Turns a share of a leg's true length into one of its length on the chart, to within 1%."""
    return share + share * (1 - share) * (bends[0] + share * (bends[1] - bends[0]))


@kernel(error_model="numpy")
def sail_leg(
    weather: Weather,
    boat: Boat,
    nodes: Nodes,
    tail: int,
    head: int,
    t: float,
    sail: int,
    tack: int,
    allowance: float,
    log: Reals,
) -> tuple[float, float, float, int, int]:
    """Sails from one node to another by the midpoint rule, holding the line across the current.

    It gives the time taken, its cost, the time over a limit, the tack at the end (0 for starboard),
    and the rows of `log` that it has filled. The cost is infinite once it passes `allowance`.
    """
    way = nodes.places[head] - nodes.places[tail]
    units = math.sqrt(way.real**2 + way.imag**2)
    if units == 0:
        return 0.0, 0.0, 0.0, tack, 0
    scale = (nodes.metres[tail] + nodes.metres[head]) / 2
    if abs(way.real) > _FLAT_WITHIN:
        scale = (nodes.from_equator[head] - nodes.from_equator[tail]) / way.real
    length, bends = units * scale, (scale / nodes.metres[tail] - 1, 1 - scale / nodes.metres[head])
    to_north = complex(way.real / units, -way.imag / units)
    lat, lon = nodes.lats[tail], nodes.lons[tail]
    north, east = nodes.lats[head] - lat, nodes.lons[head] - lon
    done = spent = over = penalty = gained_at = furthest = speed = dt = 0.0
    rows = 0
    while spent + penalty <= allowance and spent - gained_at < LONGEST_WAIT_S:
        # The first pass takes no time, and only finds the speed that places the next midpoint.
        middle, then = (done + speed * dt / 2) / length, t + spent + dt / 2
        y, x = lat + middle * north, lon + _charted(middle, bends) * east
        current = _read(weather.current, then, y, x)
        wind = _read(weather.wind, then, y, x) + weather.current_in_wind * current
        expected = speed
        speed, angle, activity = _made_good(boat, sail, wind * to_north, current * to_north)
        if dt > 0:
            arriving = expected * dt >= (length - done) * 0.999 and speed > 0.7 * expected
            if last := arriving or speed * dt >= length - done:
                dt = (length - done) / speed
            # She must anchor before she is set back onto the land.
            moved = max(speed, -(done + nodes.rooms[tail]) / dt)
            if weather.limited and _is_over_limit(weather, then, y, x):
                share = done / length
                y, x = lat + share * north, lon + _charted(share, bends) * east
                later = t + spent + weather.longest_step
                if then < weather.ends and not _is_over_limit(weather, later, y, x):
                    moved, dt, last = 0.0, weather.longest_step, False
                else:
                    over, penalty = over + dt, penalty + OVER_LIMIT_COST * dt
            if (activity == WAITING and abs(current) > CREEPING) or moved > speed:
                penalty += ADRIFT_COST * dt
            activity = WAITING if abs(moved) < CREEPING else activity
            if rows < len(log):
                figures = t + spent, done / length, moved, angle, float(activity)
                for column, figure in enumerate(figures):
                    log[rows, column] = figure
                rows += 1
            if activity == MOTORING:
                tack = ANY
            elif activity == SAILING:
                if tack != ANY and tack != int(angle < 0):
                    spent += boat.tack_loss if abs(angle) < 90 else boat.gybe_loss
                tack = int(angle < 0)
            spent, done = spent + dt, done + moved * dt
            if last:
                return spent, spent + penalty, over, tack, rows
            if done > furthest + CREEPING * dt:
                furthest, gained_at = done, spent
        dt = weather.longest_step
        if speed > 0:
            left = length - done
            dt = left / speed / math.ceil(left / min(speed * dt, weather.stride) * 0.9)
    return spent, math.inf, over, tack, rows


@kernel(error_model="numpy")
def search(
    weather: Weather,
    boat: Boat,
    nodes: Nodes,
    first: Counts,
    heads: Counts,
    departs: float,
    tack: int,
    sail: int,
    toll: float,
) -> tuple[Reals, Reals, Counts]:
    """Dijkstra's method over the states (node, sail, tack), from node 0 to the last.

    Each state keeps the time at which it was reached, and its edges are sailed from that time.
    Each edge also costs `toll`. It gives every state's cost, its time and the state before it.
    """
    sails, goal, no_log = len(boat.speeds), len(nodes.places) - 1, np.zeros((0, LOGGED))
    modes, turn_loss = 3 * sails, max(boat.tack_loss, boat.gybe_loss)
    slack = turn_loss + boat.change_loss * (sails > 1)
    costs, times = np.full((goal + 1) * modes, np.inf), np.full((goal + 1) * modes, np.inf)
    came_from, least = np.full((goal + 1) * modes, -1), np.full(goal + 1, np.inf)
    queue = [(0.0, 3 * max(sail, 0) + tack + 1)]
    for other in range(1, sails if sail == ANY else 0):
        queue.append((0.0, 3 * other + tack + 1))
    for _, start in queue:
        costs[start], times[start], least[0] = 0.0, departs, 0.0
    while queue:
        cost, state = heapq.heappop(queue)
        node, set_sail, on_tack = state // modes, state % modes // 3, state % 3 - 1
        if node == goal:
            break
        # Some other mode here could change to this one, and still be ahead.
        if cost > costs[state] or cost > least[node] + slack:
            continue
        for edge in range(first[node], first[node + 1]):
            head = heads[edge]
            for new_sail in range(sails):
                change = boat.change_loss * (new_sail != set_sail)
                before, t = cost + change + toll, times[state] + change
                allowance = min(least[head] + slack, least[goal]) - before
                if allowance <= 0:
                    continue
                spent, price, _, new_tack, _ = sail_leg(
                    weather, boat, nodes, node, head, t, new_sail, on_tack, allowance, no_log
                )
                reached = head * modes + 3 * new_sail + new_tack + 1
                if price <= allowance and before + price < costs[reached]:
                    costs[reached], times[reached] = before + price, t + spent
                    came_from[reached], least[head] = state, min(least[head], before + price)
                    heapq.heappush(queue, (before + price, reached))
    return costs.reshape(-1, modes), times.reshape(-1, modes), came_from
