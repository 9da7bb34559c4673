"""`autopilot polar`."""

from pathlib import Path

import click

from autopilot.cli.output import PATH, Number, json_option, print_json


@click.command()
@click.argument("file", type=PATH)
@click.option("--twa", type=Number(-180, 360), help="A true wind angle, in degrees.")
@click.option("--tws", type=Number(0, 200), help="A true wind speed, in knots.")
@json_option
def polar(file: Path, twa: float | None, tws: float | None, as_json: bool) -> None:
    """Show a polar as it was understood, or its speed at one point."""
    from policies.files.polar_table import read_polar
    from policies.units import DEGREE, KNOT, wrap

    if (twa is None) != (tws is None):
        raise click.UsageError("Give both --twa and --tws, or neither.")
    table = read_polar(file)
    for note in table.notes:
        click.echo(note, err=True)
    if twa is not None and tws is not None:
        speed = round(table.speed(wrap(twa * DEGREE), tws * KNOT) / KNOT, 4)
        if as_json:
            print_json({"twa_deg": twa, "tws_kn": tws, "speed_kn": speed})
        else:
            click.echo(f"{speed:.2f} kn")
        return

    curves = [table.curve(wind) for wind in table.wind_speeds[1:]]
    winds = [round(curve.wind_speed / KNOT, 2) for curve in curves]
    angles = [round(angle / DEGREE, 2) for angle in table.angles]
    speeds = [[round(speed / KNOT, 3) for speed in row[1:]] for row in table.speeds]
    beats = [round(curve.beat / DEGREE) for curve in curves]
    runs = [round(curve.run / DEGREE) for curve in curves]
    if as_json:
        best = {"beat_deg": beats, "run_deg": runs}
        print_json({"twa_deg": angles, "tws_kn": winds, "speed_kn": speeds, **best})
        return
    click.echo("TWA \\ TWS" + "".join(f"{wind:6g}" for wind in winds))
    for angle, row in zip(angles, speeds, strict=True):
        click.echo(f"{angle:9g}" + "".join(f"{speed:6.2f}" for speed in row))
    for label, best_angles in (("Beat at", beats), ("Run at", runs)):
        click.echo(f"{label:>9}" + "".join(f"{angle:5}°" for angle in best_angles))
