"""`autopilot check`."""

import socket
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number, json_option, print_json
from autopilot.frame.codes import Code

if TYPE_CHECKING:
    from autopilot.config.boat import BoatFile
    from autopilot.dockside.survey import Survey

_NO_SENSOR = "No rudder sensor answers. Does this drive have none"


@click.command()
@click.argument("boat_file", type=PATH, default="boat.yaml")
@click.option("--seconds", type=Number(0.5, 600), default=5, help="How long to listen.")
@click.option("--save", is_flag=True, help="Write the baud rates that are found to the boat file.")
@click.option("--rudder", is_flag=True, help="Calibrate the rudder instead, step by step.")
@click.option("--sheet", is_flag=True, help="Calibrate the sheet winch or the wing instead.")
@json_option
def check(
    boat_file: Path, seconds: float, save: bool, rudder: bool, as_json: bool, sheet: bool = False
) -> None:
    """Listen to a boat's ports, and say what is there and what is missing. Stop the pilot first.

    Given a log in place of the boat file, it says what is in the first two minutes of that.
    """
    from concurrent.futures import ThreadPoolExecutor

    from autopilot.config.boat import load_boat
    from autopilot.dockside.findings import nothing_to_steer_by, problems, shortcomings
    from autopilot.dockside.fittings import try_fittings
    from autopilot.dockside.forecasts import try_forecasts
    from autopilot.dockside.raspberry_pi import wiring_notes
    from autopilot.dockside.survey import survey
    from policies.files.errors import InputError

    if rudder and as_json:
        raise click.UsageError("--rudder asks questions, so it has no --json.")
    if sheet and (rudder or as_json):
        raise click.UsageError("--sheet asks questions, and goes with neither --rudder nor --json.")
    try:
        boat = load_boat(boat_file)
    except InputError:
        if rudder or sheet or save or not _check_log(boat_file, as_json):
            raise
        return
    # Listening to a UDP input would take its sentences away from the pilot.
    with suppress(OSError), socket.create_connection(boat.settings.web.address, 1):
        raise click.ClickException(
            f"A pilot is running at {boat.settings.web.listen}. Stop it first."
        )
    if boat.settings.drive and boat.settings.drive.type == "maestro":
        click.echo("Keep clear of the rudder: when this ends, the servo goes home.", err=True)
    if sheet:
        _calibrate_sheet(boat_file, boat.settings)
        return
    if rudder:
        for note in wiring_notes(boat.settings):
            click.echo(note, err=True)
        _calibrate(boat_file, boat.settings)
        return
    click.echo(f"Listening for {seconds:g} s.", err=True)
    with ThreadPoolExecutor(len(boat.settings.inputs) + 1) as pool:
        drive = pool.submit(_try_drive, boat.settings)
        listen = partial(survey, seconds=seconds, state_dir=boat.settings.state_dir)
        surveys = list(pool.map(listen, boat.settings.inputs))
    settings = _save_bauds(boat_file, boat.settings, surveys) if save else boat.settings
    wrong = [
        text for pair in zip(settings.inputs, surveys, strict=True) for text in problems(*pair)
    ]
    fitted, faulty = try_fittings(settings, boat_file)
    wrong += [] if surveys or settings.imu else ["The boat file names no `inputs`."]
    wrong = wrong or ([] if settings.imu else list(nothing_to_steer_by(surveys)))
    charted, unread = try_forecasts(settings)
    wrong += faulty + unread
    wrong += drive.result().pop("problems", [])
    result = {
        "ok": not wrong,
        "inputs": [_describe(found) for found in surveys],
        "drive": drive.result() or None,
        "problems": wrong,
        "missing": list(shortcomings(settings, surveys)),
        "notes": [*boat.polar.notes, *boat.route_notes, *wiring_notes(settings), *fitted, *charted],
    }
    _show(result, as_json)


def _check_log(log: Path, as_json: bool) -> bool:
    """Says whether the file was a log."""
    from autopilot.config.boat import BoatFile
    from autopilot.dockside.findings import nothing_to_steer_by, weak_instruments
    from autopilot.dockside.survey import survey_log

    if log.suffix.lower() in (".yaml", ".yml") or not log.is_file():
        return False
    if not (found := survey_log(log)).legible:
        return False
    wrong = list(nothing_to_steer_by([found]))
    missing = list(weak_instruments(BoatFile(length_m=10), [found]))
    heard = {"ok": not wrong, "inputs": [_describe(found)], "drive": None}
    _show(heard | {"problems": wrong, "missing": missing, "notes": []}, as_json)
    return True


def _show(result: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(result)
    else:
        click.echo("\n".join(_lines(result)))
    if not result["ok"]:
        raise click.exceptions.Exit(1)


def _describe(found: "Survey") -> dict[str, Any]:
    sentences = {
        address: {
            "hz": round(count / found.seconds, 1),
            "gives": [name for source, name in found.readings if source == address],
        }
        for address, count in sorted(found.heard.items())
    }
    return {
        "port": found.port,
        "baud": found.baud,
        "sentences": sentences,
        "skipped": found.skipped,
    }


def _try_drive(settings: "BoatFile") -> dict[str, Any]:
    """Reports on the drive, which is only ever told to release the rudder.

    Two types are skipped: another pilot never answers, and PWM is for the service to open.
    """
    from autopilot.dockside.drive import DocksideDrive
    from autopilot.readout.units import degrees
    from autopilot.supervisor.faults import BY_CODE

    if settings.drive is None or settings.drive.type in ("nmea", "pwm"):
        return {}
    with DocksideDrive(settings) as drive:
        report, trouble = drive.report, drive.trouble
    wrong = [trouble] if trouble else [BY_CODE[code].cause for code in report.symptoms]
    if Code.RUDDER_SILENT in report.symptoms:
        wrong.append("If the drive has no rudder sensor, set `drive.rudder_sensor: false`.")
    return {
        "ready": report.ready,
        "rudder_deg": degrees(report.rudder),
        "volts": report.volts,
        "problems": wrong or ([] if report.ready else ["The drive is not ready."]),
    }


def _lines(result: dict[str, Any]) -> Iterator[str]:
    for found in result["inputs"]:
        yield found["port"] + (f", {found['baud']} baud" if found["baud"] else "")
        width = max(map(len, found["sentences"]), default=0) + 1
        for address, each in found["sentences"].items():
            gives = ", ".join(each["gives"]).replace("_", " ") or "nothing that the pilot can use"
            yield f"  {address:{width}} {each['hz']:5.1f} Hz  {gives}"
        yield from (f"  skipped {count}: {reason}" for reason, count in found["skipped"].items())
    if (drive := result["drive"]) and drive["ready"]:
        angle = drive["rudder_deg"]
        yield "The drive answers" + ("." if angle is None else f", with the rudder at {angle:+}°.")
    heard = any(found["sentences"] for found in result["inputs"])
    for key, title in (
        ("notes", "Notes"),
        ("missing", "Missing or weak"),
        ("problems", "Problems"),
    ):
        # With nothing heard at all, a list of absent sensors would only bury the cause.
        if result[key] and (heard or key != "missing"):
            yield f"\n{title}"
            yield from (f"  {text}" for text in result[key])


def _save_bauds(path: Path, settings: "BoatFile", surveys: list["Survey"]) -> "BoatFile":
    from autopilot.config.boat import load_boat
    from autopilot.dockside.editing import Changes, change_settings

    changes: Changes = {
        ("inputs", at): {"baud": found.baud}
        for at, found in enumerate(surveys)
        if found.baud and found.baud != settings.inputs[at].baud
    }
    if changes:
        click.echo(f"Saved. The file as it was is {change_settings(path, changes)}.", err=True)
    return load_boat(path).settings


def _calibrate_sheet(path: Path, settings: "BoatFile") -> None:
    from autopilot.dockside.drive import DocksideDrive
    from autopilot.dockside.sheet import calibrate_sheet, maestro_advice
    from policies.files.errors import InputError

    if settings.sheet is None:
        raise InputError(path, "it names no `sheet`. Add one, like `sheet: {type: maestro}`.")
    with DocksideDrive(settings) as drive:
        if drive.trouble or {Code.DRIVE_SILENT, Code.SHEET_SILENT} & drive.report.symptoms.keys():
            raise click.ClickException(drive.trouble or "The drive or the winch does not answer.")
        found = calibrate_sheet(drive, settings.sheet)
    advice = maestro_advice(found, settings.sheet) if settings.sheet.type == "maestro" else None
    _offer_to_save(path, "sheet", found, advice)


def _offer_to_save(
    path: Path, section: str, found: dict[str, float | bool], advice: str | None
) -> None:
    from autopilot.dockside.editing import change_settings

    click.echo("\n".join(f"  {key}: {str(value).lower()}" for key, value in found.items()))
    if advice:
        click.echo(advice)
    if click.confirm(f"Write these to the {section}'s settings in {path}", default=True):
        click.echo(f"Saved. The file as it was is {change_settings(path, {(section,): found})}.")


def _calibrate(path: Path, settings: "BoatFile") -> None:
    from autopilot.config.drives import ServoSettings
    from autopilot.dockside.drive import DocksideDrive
    from autopilot.dockside.rudder import (
        calibrate_controller,
        calibrate_servo,
        calibrate_without_sensor,
        maestro_advice,
    )
    from policies.files.errors import InputError

    if settings.drive is None or settings.drive.type == "nmea":
        raise InputError(path, "it names no `drive` that moves the rudder itself. Add one.")
    with DocksideDrive(settings) as drive:
        if drive.trouble or Code.DRIVE_SILENT in drive.report.symptoms:
            raise click.ClickException(drive.trouble or "The drive does not answer.")
        if isinstance(settings.drive, ServoSettings):
            found = calibrate_servo(drive, settings.drive)
        elif not settings.drive.rudder_sensor or (
            drive.feedback() is None and click.confirm(_NO_SENSOR)
        ):
            found = calibrate_without_sensor(drive)
        else:
            found = calibrate_controller(drive)
    advice = maestro_advice(found) if settings.drive.type == "maestro" else None
    _offer_to_save(path, "drive", found, advice)
