"""`autopilot plan`."""

import math
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from autopilot.cli.output import PATH, SPEED, Number, json_option, print_json, print_rows
from autopilot.readout.phrases import duration

if TYPE_CHECKING:
    from policies.coastal.passage import Passage
    from policies.coastal.survey import Weather
    from policies.coastal.waters import Coast, Waters
    from policies.files.field import Field
    from policies.geodesy import Position
    from policies.routing.layer import Layer

_BEARING = Number(-360, 360)
_LOSS = Number(0.5, 3600)
_WANDERS_IN_S = 3600.0
_CLEARANCE_M = 50.0
_FOR_THE_ROUTER = (
    *("forecasts", "depart_until", "max_wind", "max_gust", "max_wave_m"),
    *("motor_below", "motor_speed"),
)

_Ends = tuple["Position", "Position"]
_Flow: TypeAlias = "complex | Field | None"


def _position(_: click.Context, __: click.Parameter, text: str) -> "Position":
    from autopilot.config.marks import read_position

    try:
        return read_position(text)
    except ValueError as error:
        raise click.BadParameter(f"{error}. Latitude comes first.") from None


def _time(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    from policies.files.times import read_time

    try:
        return None if text is None or text == "now" else read_time(text)
    except ValueError as error:
        raise click.BadParameter(f"{error}.") from None


@click.command(context_settings={"show_default": True})
@click.option("--polar", "polar_file", type=PATH, required=True)
@click.option("--from", "start", required=True, callback=_position, metavar="LAT,LON")
@click.option("--to", "mark", required=True, callback=_position, metavar="LAT,LON")
@click.option("--forecast", "forecasts", type=PATH, multiple=True, help="GRIB of wind or current.")
@click.option("--depart", callback=_time, metavar="TIME", help="Like 2023-03-12T06:00Z, or now.")
@click.option("--depart-until", callback=_time, metavar="TIME", help="Compare departures to then.")
@click.option("--depart-every-h", type=Number(0.1, 240), default=1, help="Hours between them.")
@click.option("--max-wind", type=SPEED, help="Keep out of more knots than this.")
@click.option("--max-gust", type=SPEED, help="The same for gusts.")
@click.option("--max-wave-m", type=Number(0.1, 30), help="The same for significant wave height.")
@click.option("--motor-below", type=SPEED, help="Motor where she would make fewer knots.")
@click.option("--motor-speed", type=SPEED, help="Her knots under motor.")
@click.option("--twd", type=_BEARING, help="Where the wind comes from, in degrees true.")
@click.option("--tws", type=SPEED, help="Its speed in knots.")
@click.option("--wind-field", type=PATH, help="In place of those: lat, lon, twd_deg, tws_kn.")
@click.option("--shift-sd", type=Number(0, 30), default=4, help="The size of shifts, in degrees.")
@click.option("--shift-time", type=Number(10, 86_400), default=900, help="Seconds that one lasts.")
@click.option("--veer", type=Number(-90, 90), default=0, help="Degrees an hour; negative backs.")
@click.option("--set", "set_deg", type=_BEARING, help="Where the current goes, in degrees true.")
@click.option("--drift", type=Number(0, 15), help="Its speed in knots.")
@click.option("--current-field", type=PATH, help="In place of those: lat, lon, set_deg, drift_kn.")
@click.option("--avoid", type=PATH, multiple=True, help="GeoJSON to keep out of, or `world`.")
@click.option("--within", type=PATH, help="GeoJSON of a boundary to stay inside.")
@click.option("--corridor-m", type=Number(5, 1e6), help="Stray no further from the rhumb line.")
@click.option("--clearance-m", type=Number(1, 20_000), help="[default: 50, or 500 with `world`]")
@click.option("--arrival-radius-m", type=Number(1, 5000), default=30)
@click.option("--tack-loss", type=_LOSS, default=12, help="In seconds.")
@click.option("--gybe-loss", type=_LOSS, default=7)
@click.option("--sail", "sails", type=PATH, multiple=True, help="The polar under another sail.")
@click.option("--sail-loss", type=_LOSS, default=120, help="Seconds lost in changing sail.")
@click.option("--cell-m", type=Number(0.5, 20_000), help="The grid's spacing, if not the usual.")
@click.option("--gpx", type=PATH, help="Write the route, for a plotter.")
@click.option("--plot", type=PATH, help="Draw the passage: a .png, .svg or .pdf file.")
@json_option
def plan(polar_file: Path, start: "Position", mark: "Position", **given: Any) -> None:
    """Plan one passage: round land, through the tide, and by a forecast."""
    from policies.coastal.waters import LONGEST_LEG, UnsailableError
    from policies.files.field import CURRENT, WIND, Field

    given["polar_file"], ends = polar_file, (start, mark)
    wind = _flow(given, "wind_field", WIND, "twd", "tws")
    if wind is None and not given["forecasts"]:
        raise click.UsageError(f"Give {_FLAGS['wind_field']}, or else --forecast.")
    current = _flow(given, "current_field", CURRENT, "set_deg", "drift")
    timed = any(isinstance(each, Field) and each.times.size for each in (wind, current))
    routed = timed or any(given[key] for key in _FOR_THE_ROUTER)
    coast = _coast(given)
    try:
        if wind is not None and not routed and abs(start.toward(mark)) <= LONGEST_LEG:
            try:
                _plan_in_shifts(coast, _weather(given, wind, current), ends, given)
                return
            except UnsailableError:
                # A harbour's mouth may be too narrow for that planner's grid, and not the router's.
                if not coast.world:
                    raise
        _route(coast, _layers(given, wind, current), ends, given)
    except UnsailableError as error:
        raise click.ClickException(f"Cannot plan: {error}") from None


def _coast(given: dict[str, Any]) -> "Coast":
    from autopilot.config.coast import is_world, read_coast
    from policies.files import gshhg

    world = any(map(is_world, given["avoid"]))
    clearance = given["clearance_m"] or (gshhg.CLEARANCE_M if world else _CLEARANCE_M)
    coast = read_coast(given["avoid"], given["within"], given["corridor_m"], clearance)
    if world:
        click.echo(gshhg.WARNING, err=True)
    return coast


def _route(coast: "Coast", layers: list["Layer"], ends: _Ends, given: dict[str, Any]) -> None:
    from autopilot.cli.plan_route import departures_of, limits_of, plan_route
    from policies.files.polar import read_polar
    from policies.solvers.routing_tables import Rig

    if given["veer"]:
        raise click.UsageError("--veer is for a leg in one wind. Give a forecast in its place.")
    sails = [read_polar(sail) for sail in (given["polar_file"], *given["sails"])]
    rig = Rig(sails, given["tack_loss"], given["gybe_loss"], given["sail_loss"], limits_of(given))
    first = time.time() // 60 * 60 if given["depart"] is None else given["depart"]
    plan_route(rig, coast, layers, ends, departures_of(first, given), given)


def _layers(given: dict[str, Any], wind: _Flow, current: _Flow) -> list["Layer"]:
    """A wind or a current that is given apart takes the place of the forecast's."""
    from policies.files.field import Field
    from policies.files.grib import read_grib
    from policies.routing.layer import Layer, Quantity

    layers: list[Layer] = []
    for forecast in map(read_grib, given["forecasts"]):
        layers += forecast.layers
        for note in forecast.notes:
            click.echo(note, err=True)
    for quantity, flow in ((Quantity.WIND, wind), (Quantity.CURRENT, current)):
        if flow is not None:
            own = Layer.of_field(flow) if isinstance(flow, Field) else Layer.uniform(quantity, flow)
            layers = [*(each for each in layers if each.quantity is not quantity), own]
    return layers


def _plan_in_shifts(coast: "Coast", weather: "Weather", ends: _Ends, given: dict[str, Any]) -> None:
    """Plans a leg in one mean wind, about which it shifts. Raises UnsailableError."""
    from policies.coastal.passage import plan_passage
    from policies.coastal.problem import Wardrobe
    from policies.coastal.survey import survey
    from policies.coastal.waters import Waters
    from policies.files.polar import read_polar

    sails = [given["polar_file"], *given["sails"]]
    losses = given["tack_loss"], given["gybe_loss"], given["sail_loss"]
    wardrobe = Wardrobe.of([read_polar(sail) for sail in sails], *losses)
    waters = Waters(coast, *ends)
    problem = survey(waters, weather, wardrobe, given["arrival_radius_m"], given["cell_m"])
    for note in waters.notes:
        click.echo(note, err=True)
    from policies.solvers.chart import solve

    states = math.prod(problem.sheet.shape) * problem.shifts.size * 2 * len(sails)
    click.echo(f"Solving {states:,} states, in cells of {problem.sheet.widest:.0f} m", err=True)
    passage = plan_passage(policy := solve(problem), waters)

    _tell(passage, waters, [sail.stem for sail in sails], given["as_json"])
    if given["gpx"]:
        from autopilot.report.exports import write_route

        write_route(given["gpx"], passage.route)
    if given["plot"]:
        from policies.figures.canvas import save
        from policies.figures.chart import draw_passage

        save(draw_passage(policy, waters, [passage.expected], passage.samples), given["plot"])


def _flow(given: dict[str, Any], field: str, columns: tuple[str, ...], *uniform: str) -> _Flow:
    from policies.files.field import read_field
    from policies.units import DEGREE, KNOT, vector

    degrees, knots = (given[key] for key in uniform)
    if (degrees is None) != (knots is None) or (given[field] and knots is not None):
        raise click.UsageError(f"Give {_FLAGS[field]}.")
    if given[field]:
        return read_field(given[field], columns)
    return None if knots is None else vector(degrees * DEGREE, knots * KNOT)


def _weather(given: dict[str, Any], wind: "complex | Field", current: _Flow) -> "Weather":
    from policies.coastal.shifts import WindModel
    from policies.coastal.survey import Weather
    from policies.units import DEGREE

    sd, veer = given["shift_sd"] * DEGREE, given["veer"] * DEGREE / 3600
    # A wind that turns has no mean to come back to, so its shifts add up.
    turning = WindModel(sd / math.sqrt(_WANDERS_IN_S), veer)
    model = turning if veer else WindModel.oscillating(sd, given["shift_time"])
    return Weather(wind, model, current or 0j)


_FLAGS = {
    "wind_field": "both --twd and --tws, or else --wind-field",
    "current_field": "both --set and --drift, or else --current-field",
}


def _tell(passage: "Passage", waters: "Waters", names: list[str], as_json: bool) -> None:
    from autopilot.config.marks import plain_name
    from policies.units import NAUTICAL_MILE

    track, tack = passage.expected, passage.tack.name.lower()
    sails = [(plain_name(names[n]), t, waters.plane.position(place)) for place, t, n in track.sails]
    if stuck := sum(not sample.arrived for sample in passage.samples):
        click.echo(f"In {stuck} of {len(passage.samples)} winds the boat never arrived.", err=True)
    if as_json:
        print_json(
            {
                "eta_s": passage.seconds,
                "sd_s": passage.spread,
                "distance_m": track.length,
                "tack": tack,
                "tacks": len(track.switches),
                "sails": [{"sail": sail, "after_s": t, "at": at} for sail, t, at in sails],
                "track": passage.route,
            }
        )
        return
    spread = f", give or take {duration(passage.spread)}" if passage.spread >= 1 else ""
    sailed, direct = track.length / NAUTICAL_MILE, abs(waters.start) / NAUTICAL_MILE
    changes = [
        f"{sail} after {duration(t)}, at {at.lat:.4f}, {at.lon:.4f}" for sail, t, at in sails[1:]
    ]
    print_rows(
        {
            "Time": duration(passage.seconds) + spread,
            "Distance": f"{sailed:.2f} nm over the ground, for {direct:.2f} direct",
            "Start": f"on {tack}" + (f", under {sails[0][0]}" if names[1:] else ""),
            "Tacks and gybes": f"{len(track.switches)} in the expected wind",
            "Sail changes": "\n".join(changes),
        }
    )
