"""Guides the crew through finding the two ends of a sheet winch or a wing."""

import time

import click

from autopilot.config.sheet import LONGEST_US, SHORTEST_US, SheetSettings
from autopilot.dockside.drive import DocksideDrive
from autopilot.dockside.rudder import Found


def calibrate_sheet(drive: DocksideDrive, settings: SheetSettings) -> Found:
    """It starts from the middle of the travel, where a wrong setting can strain nothing."""
    click.confirm("The sail will move. Is everyone clear of it", abort=True)
    click.echo("Type a pulse width to move it, or press Enter when it is right.")
    is_wing = settings.rig == "wing"
    aims = {"in_us": "Sheet hard in, with no strain on the winch", "out_us": "Sheet right out"}
    if is_wing:
        aims = {"in_us": "Wing on the centre line", "out_us": "Wing right out for starboard tack"}
    middle = round(settings.in_us if is_wing else (settings.in_us + settings.out_us) / 2)
    found: Found = {}
    for key, aim in aims.items():
        pulse, held = middle, None
        while pulse != held:
            drive.hold_sheet(held := pulse)
            pulse = click.prompt(aim, held, type=click.IntRange(SHORTEST_US, LONGEST_US))
        found[key] = pulse
        if not (is_wing and key == "in_us"):
            angle_key, limits = key.replace("_us", "_deg"), (0, 30) if key == "in_us" else (45, 120)
            found[angle_key] = click.prompt(
                "How many degrees can the sail go from the centre line",
                round(getattr(settings, angle_key)),
                type=click.IntRange(*limits),
            )
    if found["in_us"] == found["out_us"]:
        raise click.ClickException("Both ends have the same pulse width. Move it to each end.")
    click.prompt("It will now be timed as it comes in. Press Enter", "", show_default=False)
    drive.hold_sheet(found["in_us"])
    began = time.monotonic()
    click.prompt("Press Enter as it stops", "", show_default=False)
    found["travel_s"] = round(min(max(time.monotonic() - began, 0.2), 60), 1)
    drive.hold_sheet(found["out_us"])
    time.sleep(found["travel_s"])
    return found


def maestro_advice(found: Found, settings: SheetSettings) -> str:
    """Says what to set in the Maestro itself, which its serial protocol cannot do."""
    safe = "turn off" if settings.rig == "wing" else f"go to {found['out_us']} us"
    return f"In Pololu's tool, have this channel {safe} on startup or error, and widen its limits."
