"""`autopilot polar`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number, json_option, print_json

if TYPE_CHECKING:
    from policies.polar import Polar


@click.command()
@click.argument("file", type=PATH)
@click.option("--twa", type=Number(-180, 360), help="A true wind angle, in degrees.")
@click.option("--tws", type=Number(0, 200), help="A true wind speed, in knots.")
@click.option("--plot", type=PATH, help="Draw it in this PNG, SVG or PDF file.")
@json_option
def polar(
    file: Path, twa: float | None, tws: float | None, plot: Path | None, as_json: bool
) -> None:
    """Show a polar as it was understood, or its speed at one point."""
    from policies.files.polar import read_polar
    from policies.units import DEGREE, KNOT, wrap

    if (twa is None) != (tws is None):
        raise click.UsageError("Give both --twa and --tws, or neither.")
    table = read_polar(file)
    for note in table.notes:
        click.echo(note, err=True)
    if plot:
        from policies.figures.canvas import save
        from policies.figures.polar import draw_polar

        save(draw_polar(table, file.name), plot)
    if twa is not None and tws is not None:
        speed = round(table.speed(wrap(twa * DEGREE), tws * KNOT) / KNOT, 4)
        if as_json:
            print_json({"twa_deg": twa, "tws_kn": tws, "speed_kn": speed})
        else:
            click.echo(f"{speed:.2f} kn")
        return

    summary = _summary(table)
    if as_json:
        print_json(summary)
    else:
        _print_table(summary)


def _summary(table: "Polar") -> dict[str, Any]:
    from policies.units import DEGREE, KNOT

    curves = [table.curve(wind) for wind in table.wind_speeds[1:]]
    return {
        "twa_deg": [round(angle / DEGREE, 2) for angle in table.angles],
        "tws_kn": [round(curve.wind_speed / KNOT, 2) for curve in curves],
        "speed_kn": [[round(speed / KNOT, 3) for speed in row[1:]] for row in table.speeds],
        "beat_deg": [round(curve.beat / DEGREE) for curve in curves],
        "run_deg": [round(curve.run / DEGREE) for curve in curves],
        "suspects": [
            {
                "twa_deg": round(angle / DEGREE, 2),
                "tws_kn": round(wind / KNOT, 2),
                "speed_kn": round(table.speed(angle, wind) / KNOT, 3),
            }
            for angle, wind in table.suspects
        ],
        "notes": list(table.notes),
    }


def _print_table(summary: dict[str, Any]) -> None:
    winds = summary["tws_kn"]
    suspect = {(cell["twa_deg"], cell["tws_kn"]) for cell in summary["suspects"]}
    click.echo("TWA \\ TWS" + "".join(f"{wind:6g} " for wind in winds))
    for angle, row in zip(summary["twa_deg"], summary["speed_kn"], strict=True):
        marks = ("?" if (angle, wind) in suspect else " " for wind in winds)
        click.echo(f"{angle:9g}" + "".join(map("{:6.2f}{}".format, row, marks)))
    for label, key in (("Beat at", "beat_deg"), ("Run at", "run_deg")):
        click.echo(f"{label:>9}" + "".join(f"{angle:6}°" for angle in summary[key]))
    for cell in summary["suspects"]:
        click.echo("Suspect: {speed_kn:g} kn at {twa_deg:g}° in {tws_kn:g} kn".format(**cell))
