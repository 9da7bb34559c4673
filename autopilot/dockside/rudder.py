"""Guides the crew through finding the rudder's direction, centre and stops."""

import math

import click

from autopilot.config.drives import ServoSettings
from autopilot.dockside.drive import DocksideDrive
from autopilot.drives.pypilot import END_STOP_MARGIN_DEG
from autopilot.messages import TICK_S

CLEAR_OF_STOPS_DEG = END_STOP_MARGIN_DEG + 2
LEAST_TRAVEL = 0.04
"""The sensor must move by this share of its range to each side of its centre."""
LEAST_NUDGE_DEG = 0.3
"""The rudder counts as having moved once it has turned this far."""
MOST_BENT = 0.3
"""The sensor's travel for each degree may differ between the two sides by about this share."""
USABLE_RANGE = 0.45
TAKE_UP_TICKS = 10
"""With no sensor, the motor first runs for this many ticks, to take up its backlash."""
TIMED_TICKS = 15

Found = dict[str, float | bool]


def calibrate_controller(drive: DocksideDrive) -> Found:
    click.echo("The clutch is out. Move the helm by hand.")
    centre = _feedback(drive, "Put the rudder amidships")
    stops = {}
    for side in ("starboard", "port"):
        feedback = _feedback(drive, f"Put the helm hard over, as if to turn the boat to {side}")
        angle = click.prompt("How many degrees is the rudder over", 35, type=click.IntRange(10, 90))
        stops[side] = feedback - centre, angle
    (starboard, to_starboard), (port, to_port) = stops.values()
    if port * starboard >= 0 or min(abs(port), abs(starboard)) < LEAST_TRAVEL:
        raise click.ClickException(
            "The sensor does not move well to each side of its centre. Check its linkage."
        )
    if abs(math.log(-port / to_port / (starboard / to_starboard))) > MOST_BENT:
        raise click.ClickException(
            "The sensor moves much further for a degree on one side than on the other."
            " Check the two angles, and that its arm is square to the link when amidships."
        )
    scale = (to_port + to_starboard) / (port - starboard)
    most = min(
        min(abs(port), abs(starboard)) * abs(scale) - CLEAR_OF_STOPS_DEG,
        (USABLE_RANGE - abs(centre)) * abs(scale) - 1,
    )

    _feedback(drive, "Put the rudder amidships again")
    click.confirm("The motor will run for half a second. Is everyone clear of the helm", abort=True)
    earlier, before = _feedback(drive), _feedback(drive)
    if (
        abs((before - centre) * scale) > most / 2
        or abs((before - earlier) * scale) > LEAST_NUDGE_DEG
    ):
        raise click.ClickException("The rudder is not at rest amidships, so the motor was not run.")
    drive.nudge()
    to_port_by_motor = (_feedback(drive) - before) * scale
    if abs(to_port_by_motor) < LEAST_NUDGE_DEG:
        raise click.ClickException("The rudder did not move. Check the motor and the clutch.")
    return {
        "rudder_scale": round(scale, 1),
        "rudder_offset_deg": round(-centre * scale, 1) + 0.0,
        "max_rudder_deg": min(math.floor(most), 35),
        "reverse_motor": to_port_by_motor < 0,
    }


def calibrate_without_sensor(drive: DocksideDrive) -> Found:
    """The crew's eyes stand in for the sensor. The motor is never run as far as a stop."""
    click.echo("The clutch is out. Move the helm by hand, and put it hard over each way.")
    stop = click.prompt("How many degrees does the rudder go over", 35, type=click.IntRange(10, 90))
    click.prompt("Put the rudder amidships, and press Enter", "", show_default=False)
    click.confirm("The motor will run for a second. Is everyone clear of the helm", abort=True)
    drive.run(TAKE_UP_TICKS)
    sides = click.Choice(["port", "starboard", "neither"])
    if (side := click.prompt("Which way would the boat turn now", type=sides)) == "neither":
        raise click.ClickException("The rudder did not move. Check the motor and the clutch.")
    first = click.prompt("How many degrees is the rudder over", type=click.FloatRange(0, stop))
    # A quick drive gets a shorter run, which keeps it well short of the stop.
    ticks = min(TIMED_TICKS, math.floor(TAKE_UP_TICKS * (stop - first) / max(first, 1) / 2))
    if ticks < TAKE_UP_TICKS / 2:
        rate = first / (TAKE_UP_TICKS * TICK_S)
    else:
        click.confirm("It will run on the same way. Is everyone clear of the helm", abort=True)
        seconds = drive.run(ticks)
        further = click.FloatRange(first, stop, min_open=True)
        rate = (click.prompt("How many degrees is it over now", type=further) - first) / seconds
    return {
        "rudder_sensor": False,
        "max_rudder_deg": min(stop - round(CLEAR_OF_STOPS_DEG), 35),
        "rate_deg_s": round(min(max(rate, 0.5), 60), 1),
        "reverse_motor": side == "starboard",
    }


def calibrate_servo(drive: DocksideDrive, settings: ServoSettings) -> Found:
    click.confirm("The servo will move. Is everyone clear of the rudder", abort=True)
    click.echo("Type a pulse width to move it, or press Enter when it is right.")
    found: Found = {}
    pulse = round(settings.centre_us)
    for key, aim in (
        ("centre_us", "amidships"),
        ("starboard_us", "just short of its stop, to turn the boat to starboard"),
        ("port_us", "just short of its stop, to turn the boat to port"),
    ):
        pulse, held = int(found.get("centre_us", pulse)), None
        while pulse != held:
            drive.hold_pulse(held := pulse)
            pulse = click.prompt(f"Rudder {aim}", held, type=click.IntRange(400, 2600))
        found[key] = pulse
    usual = round(settings.max_rudder_deg)
    angle = click.prompt("How many degrees is the rudder over", usual, type=click.IntRange(5, 60))
    return found | {"max_rudder_deg": angle}


def maestro_advice(found: Found) -> str:
    """Says how to set a Maestro's own home and limits, which its serial protocol cannot do."""
    low, high = sorted((found["port_us"], found["starboard_us"]))
    return (
        "The Maestro holds its home position whenever the pilot is not running. In Pololu's tool,"
        f" set its home to {found['centre_us']} us, and its limits to {low} and {high} us."
    )


def _feedback(drive: DocksideDrive, instruction: str | None = None) -> float:
    if instruction:
        click.prompt(f"{instruction}, and press Enter", "", show_default=False)
    if (feedback := drive.feedback()) is None:
        raise click.ClickException(
            "The rudder sensor is disconnected, or at the end of its range. Check its wiring."
        )
    return feedback
