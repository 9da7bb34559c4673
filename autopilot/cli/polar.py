"""`autopilot polar`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import BOAT_TYPE, PATH, Number, json_option, print_json

if TYPE_CHECKING:
    from autopilot.config.boat import Boat
    from autopilot.frame.knowledge import Performance

_say = partial(click.echo, err=True)


@click.command()
@click.argument("files", metavar="[FILE | LOG...]", type=PATH, nargs=-1)
@click.option(
    "--boat", "boat_file", type=PATH, help="Take this boat's polar, with what she has learnt."
)
@click.option(
    "--length-m", "length", type=Number(0.3, 100), help="Or estimate one for this length."
)
@click.option("--boat-type", "kind", type=BOAT_TYPE, help="With --length-m. [default: cruiser]")
@click.option("--displacement-kg", "displacement", type=Number(0.1, 1e6), help="With --length-m.")
@click.option("--learn", is_flag=True, help="Learn it from these logs or recordings.")
@click.option("--save", is_flag=True, help="With --learn and --boat, keep it for the pilot.")
@click.option("--twa", type=Number(-180, 360), help="A true wind angle, in degrees.")
@click.option("--tws", type=Number(0, 200), help="A true wind speed, in knots.")
@click.option("--plot", type=PATH, help="Draw it in this PNG, SVG or PDF file.")
@click.option("--beside", type=PATH, help="With --plot, draw this polar too.")
@click.option(
    "--export", type=PATH, help="Write it to this new file, for OpenCPN, qtVlm or MaxSea."
)
@json_option
def polar(
    files: tuple[Path, ...],
    boat_file: Path | None,
    length: float | None,
    kind: str | None,
    displacement: float | None,
    learn: bool,
    save: bool,
    twa: float | None,
    tws: float | None,
    plot: Path | None,
    beside: Path | None,
    export: Path | None,
    as_json: bool,
) -> None:
    """Show a polar as it was understood, estimate one, or learn one from logs."""
    from autopilot.frame.knowledge import Performance
    from policies.files.errors import InputError
    from policies.files.polar import read_polar
    from policies.units import DEGREE, KNOT, wrap

    sources = bool(boat_file) + bool(length) + (0 if learn else len(files))
    for wrong, advice in (
        ((twa is None) != (tws is None), "Give both --twa and --tws, or neither."),
        (learn and not files, "--learn needs one log or more."),
        (sources > 1 or not (sources or learn), "Give one of: a polar file, --boat, --length-m."),
        (
            (kind or displacement) and not length,
            "--boat-type and --displacement-kg go with --length-m.",
        ),
        (save and not (learn and boat_file), "--save goes with --learn and --boat."),
        (beside and not plot, "--beside goes with --plot."),
    ):
        if wrong:
            raise click.UsageError(advice)
    if export and export.exists():
        raise InputError(export, "it is there already. Give another name.")
    other = (read_polar(beside), beside.name) if beside else None
    if files and not learn:
        performance, title = Performance(read_polar(files[0]), given=True), files[0].name
    else:
        boat = _boat(boat_file, length, kind, displacement)
        performance = _of_boat(boat, bool(boat_file), files, save)
        title = f"Learnt from {round(performance.sailed_s / 60)} minutes of steady sailing"
        title = title if performance.measured else boat.settings.polar_name
    for note in performance.polar.notes:
        _say(note)
    _write(performance, title, plot, other, export)

    if twa is not None and tws is not None:
        speed = round(performance.polar.speed(wrap(twa * DEGREE), tws * KNOT) / KNOT, 4)
        if as_json:
            print_json({"twa_deg": twa, "tws_kn": tws, "speed_kn": speed})
        else:
            click.echo(f"{speed:.2f} kn")
    elif as_json:
        print_json(_summary(performance))
    else:
        _print_table(_summary(performance))


def _boat(path: Path | None, length: float | None, kind: str | None, kilos: float | None) -> "Boat":
    from autopilot.config.boat import Boat, BoatFile, load_boat

    if path:
        return load_boat(path)
    if not length:
        _say("With no --boat or --length-m, what is not measured is guessed for a 10 m cruiser.")
    given = {"length_m": length or 10, "boat_type": kind or "cruiser", "displacement_kg": kilos}
    settings = BoatFile.model_validate(given)
    return Boat(settings, settings.read_polar())


def _of_boat(boat: "Boat", has_state: bool, logs: tuple[Path, ...], save: bool) -> "Performance":
    from autopilot.hosts import polar_learning as learning

    calibration = learning.saved_calibration(boat) if has_state else None
    if logs:
        calibration = learning.learn_from(logs, boat, calibration, _say)
        if save:
            learning.save_polar(boat, calibration, _say)
            asks = boat.settings.preferences.learn_polar
            _say("Saved." if asks else "Saved. To sail by it, set `learn: {polar: true}`.")
    choices = learning.saved_choices(boat) if has_state else None
    return learning.polar_in_use(boat, calibration, choices, learn=bool(logs))


def _write(
    performance: "Performance", title: str, plot: Path | None, other: Any, export: Path | None
) -> None:
    from policies.files.errors import InputError
    from policies.files.polar.writing import polar_text

    if plot:
        from policies.figures.canvas import save
        from policies.figures.polar import draw_polar

        save(draw_polar(performance.polar, title, performance.measured, other), plot)
    if export:
        try:
            with export.open("x", encoding="utf-8") as file:
                file.write(polar_text(performance.polar))
        except OSError as error:
            raise InputError.from_os(export, "write the polar", error) from None


def _summary(performance: "Performance") -> dict[str, Any]:
    from autopilot.readout.polar import polar_table
    from policies.units import DEGREE, KNOT

    table = performance.polar
    suspects = [
        {
            "twa_deg": round(angle / DEGREE, 2),
            "tws_kn": round(wind / KNOT, 2),
            "speed_kn": round(table.speed(angle, wind) / KNOT, 3),
        }
        for angle, wind in table.suspects
    ]
    return polar_table(performance) | {"suspects": suspects, "notes": list(table.notes)}


def _print_table(summary: dict[str, Any]) -> None:
    winds, measured = summary["tws_kn"], summary["measured"]
    suspect = {(cell["twa_deg"], cell["tws_kn"]) for cell in summary["suspects"]}
    click.echo("TWA \\ TWS" + "".join(f"{wind:6g} " for wind in winds))
    for at, (angle, row) in enumerate(zip(summary["twa_deg"], summary["speed_kn"], strict=True)):
        marks = ["?" if (angle, wind) in suspect else " " for wind in winds]
        marks = ["*" if each else " " for each in measured[at]] if measured else marks
        click.echo(f"{angle:9g}" + "".join(map("{:6.2f}{}".format, row, marks)))
    for label, key in (("Beat at", "beat_deg"), ("Run at", "run_deg")):
        click.echo(f"{label:>9}" + "".join(f"{angle:6}°" for angle in summary[key]))
    for cell in summary["suspects"]:
        click.echo("Suspect: {speed_kn:g} kn at {twa_deg:g}° in {tws_kn:g} kn".format(**cell))
    if measured:
        minutes = summary["sailed_minutes"]
        click.echo(f"* Measured, in {minutes} minutes of steady sailing. The rest is guessed.")
    elif summary["source"] == "estimated":
        click.echo("All of it is guessed. The pilot learns the boat's own as she sails.")
