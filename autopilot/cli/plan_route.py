"""The half of `autopilot plan` that is for a forecast, a turning tide or a long passage."""

from collections.abc import Sequence
from statistics import stdev
from typing import Any

import click

from autopilot.cli.output import print_json, print_rows
from autopilot.cli.state_text import print_hours
from autopilot.config.marks import plain_name
from autopilot.config.passage import PassageSettings
from autopilot.readout.itinerary import by_the_hour, describe_step
from autopilot.readout.phrases import count, duration
from policies.coastal.waters import Coast, UnsailableError
from policies.files.times import time_text
from policies.geodesy import Position
from policies.routing.itinerary import OVER_LIMITS_S, Activity, Itinerary, Limits
from policies.routing.layer import Layer
from policies.routing.weather import PassageWeather
from policies.solvers.routing import Departure, Router, Routing
from policies.solvers.routing_tables import Rig
from policies.units import HOUR, NAUTICAL_MILE

MOST_DEPARTURES = 100
_NO_LAND = "This plan knows of no land. Add --avoid world."


def limits_of(given: dict[str, Any]) -> Limits:
    if (given["motor_below"] is None) != (given["motor_speed"] is None):
        raise click.UsageError("Give both --motor-below and --motor-speed, or neither.")
    knots = {
        f"{key}_kn": given[key] for key in ("max_wind", "max_gust", "motor_below", "motor_speed")
    }
    return PassageSettings(**knots, max_wave_m=given["max_wave_m"]).limits


def departures_of(first: float, given: dict[str, Any]) -> list[float]:
    every, span = given["depart_every_h"] * HOUR, (given["depart_until"] or first) - first
    if span < 0:
        raise click.UsageError("--depart-until is before --depart, which by default is now.")
    if span // every >= MOST_DEPARTURES:
        many = f"At most {MOST_DEPARTURES} departures can be compared."
        raise click.UsageError(f"{many} Give a larger --depart-every-h.")
    return [first + every * number for number in range(int(span // every) + 1)]


def plan_route(
    rig: Rig,
    coast: Coast,
    layers: Sequence[Layer],
    ends: tuple[Position, Position],
    departures: Sequence[float],
    given: dict[str, Any],
) -> None:
    """Routes each departure, and reports on the quickest. Raises UnsailableError."""
    PassageWeather.choose(layers, ends, departures[-1])
    weather = PassageWeather.choose(layers, ends, departures[0])
    if lacking := weather.lacks(rig.limits):
        raise UnsailableError(f"there is a limit on the {lacking}, and no forecast of that.")
    router = Router(rig, coast, weather, ends, cell=given["cell_m"])
    landless = [] if given["avoid"] or given["within"] else [_NO_LAND]
    for note in (*weather.notes, *router.sea.notes, *landless):
        click.echo(note, err=True)
    tried = _route_each(router, departures, given["arrival_radius_m"])
    best = min(filter(None, tried), key=lambda each: _merit(each.itinerary))
    itinerary, compared = best.itinerary, _compared(departures, tried)
    if itinerary.over_limits > OVER_LIMITS_S:
        raise UnsailableError(
            f"no route keeps within the limits: the best is over them for"
            f" {duration(itinerary.over_limits)}. Compare other times, with --depart-until."
        )
    others = {
        error.name: found and found.short_by(given["arrival_radius_m"])
        for error, found in router.spread(Departure(itinerary.departs))
    }
    names = [plain_name(path.stem) for path in (given["polar_file"], *given["sails"])]
    known = weather.known_until(rig.limits)
    result = _result(itinerary, others, known, names) | {"departures": compared}
    if result["guessed_s"]:
        click.echo(_guess(itinerary, known), err=True)
    if given["gpx"]:
        from autopilot.report.exports import write_route

        times = [step.time for step in itinerary.steps if step.corner]
        write_route(given["gpx"], itinerary.corners, times)
    if given["plot"]:
        from policies.figures.canvas import save
        from policies.figures.routing import draw_routing

        drawn = [each for each in others.values() if each]
        save(draw_routing(router.sea, router.weather, *best, drawn), given["plot"])
    if given["as_json"]:
        print_json(result)
    else:
        _tell(result, itinerary, abs(ends[0].toward(ends[1])))


def _route_each(router: Router, departures: Sequence[float], radius: float) -> list[Routing | None]:
    tried: list[Routing | None] = []
    for time in departures:
        try:
            found = router.route(Departure(time))
            tried.append(found._replace(itinerary=found.itinerary.short_by(radius)))
        except UnsailableError:
            if time == departures[-1] and not any(tried):
                raise
            tried.append(None)
    return tried


def _merit(itinerary: Itinerary) -> tuple[float, float]:
    return max(itinerary.over_limits, OVER_LIMITS_S), round(itinerary.seconds)


def _compared(departures: Sequence[float], tried: Sequence[Routing | None]) -> list[dict[str, Any]]:
    return [
        {
            "depart": time_text(time),
            "eta_s": found and found.itinerary.seconds,
            "arrive": found and time_text(found.itinerary.arrives),
            "over_limits_s": found and found.itinerary.over_limits,
        }
        for time, found in zip(departures, tried, strict=True)
    ]


def _result(
    itinerary: Itinerary,
    others: dict[str, Itinerary | None],
    known: float,
    names: list[str],
) -> dict[str, Any]:
    first = itinerary.steps[0]
    times = [each.seconds for each in (itinerary, *others.values()) if each]
    return {
        "eta_s": itinerary.seconds,
        "sd_s": stdev(times) if times[1:] else 0.0,
        "distance_m": itinerary.length,
        "tack": first.tack.name.lower(),
        "tacks": len(itinerary.turns),
        "sails": [
            {"sail": names[step.sail], "after_s": step.time - first.time, "at": step.position}
            for step in (first, *itinerary.sail_changes)
        ],
        "track": itinerary.corners,
        "depart": time_text(itinerary.departs),
        "arrive": time_text(itinerary.arrives),
        "guessed_s": itinerary.time_after(known),
        "motoring_s": itinerary.time_spent(Activity.MOTORING),
        "waiting_s": itinerary.time_spent(Activity.WAITING),
        "short_tacks_s": itinerary.time_spent(Activity.SHORT_TACKS),
        "if_wrong": {name: each and each.seconds for name, each in others.items()},
        "hours": [describe_step(step, itinerary.departs) for step in by_the_hour(itinerary)],
    }


def _guess(itinerary: Itinerary, known: float) -> str:
    guessed = itinerary.time_after(known)
    return (
        f"The forecast ends at {time_text(known)}, so the last {duration(guessed)}"
        f" ({guessed / itinerary.seconds:.0%}) of this plan is a guess."
    )


def _tell(result: dict[str, Any], itinerary: Itinerary, direct: float) -> None:
    def spent(key: str) -> str | None:
        return duration(result[key]) if result[key] else None

    if result["departures"][1:]:
        print_rows({each["depart"]: _outcome(each, result) for each in result["departures"]})
        click.echo()
    turns = [turn for turn, _ in itinerary.turns]
    sails = [f"{each['sail']} after {duration(each['after_s'])}" for each in result["sails"][1:]]
    wrong = result["if_wrong"].items()
    print_rows(
        {
            "Time": f"{duration(result['eta_s'])}, give or take {duration(result['sd_s'])}",
            "Leave": f"{result['depart']}, on {result['tack']}"
            + f", under {result['sails'][0]['sail']}" * bool(sails),
            "Arrive": result["arrive"],
            "Distance": f"{result['distance_m'] / NAUTICAL_MILE:.1f} nm over the ground,"
            f" for {direct / NAUTICAL_MILE:.1f} direct",
            "Turns": f"{count(turns.count('tack'), 'tack')}, {count(turns.count('gybe'), 'gybe')}",
            "Short tacks": spent("short_tacks_s"),
            "Sail changes": "\n".join(sails),
            "Motoring": spent("motoring_s"),
            "Waiting": spent("waiting_s"),
            "If the wind is": "\n".join(
                f"{name}: {duration(seconds) if seconds else 'no way'}" for name, seconds in wrong
            ),
        }
    )
    print_hours(result["hours"])


def _outcome(departure: dict[str, Any], result: dict[str, Any]) -> str:
    if departure["eta_s"] is None:
        return "no way"
    words = f"{duration(departure['eta_s'])}, arriving {departure['arrive']}"
    if departure["over_limits_s"] > OVER_LIMITS_S:
        return f"{words}, and over the limits for {duration(departure['over_limits_s'])}"
    return f"{words}: the quickest" if departure["depart"] == result["depart"] else words
