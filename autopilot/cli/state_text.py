"""Puts the pilot's state into words for a terminal."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import click

from autopilot.readout.phrases import duration


def in_distance(metres: float) -> str:
    from policies.units import NAUTICAL_MILE

    return f"{metres:.0f} m" if metres < 1000 else f"{metres / NAUTICAL_MILE:,.2f} nm"


def in_bearing(true: float | None, variation: float | None) -> str:
    """With a variation, the bearing is given magnetic."""
    if true is None:
        return "not known"
    return f"{round(true - (variation or 0)) % 360:03}°{'T' if variation is None else 'M'}"


def in_passage(passage: Mapping[str, Any]) -> str:
    if not (plan := passage["plan"]):
        return f"no plan: {passage['trouble']}" if passage["trouble"] else "being planned"
    late = plan["behind_s"]
    words = f"arrive {plan['arrive']}, {abs(late) / 60:.0f} min {'behind' if late > 0 else 'ahead'}"
    return words if plan["steered"] else f"{words}; the plan is only shown"


def print_hours(hours: Iterable[Mapping[str, Any]], variation: float | None = None) -> None:
    """Prints a passage's table, which has a row for each hour."""

    def flow(direction: float, knots: float, places: int = 1) -> str:
        return (
            f"{in_bearing(direction, variation)} {knots:.{places}f} kn" if knots >= 0.05 else "none"
        )

    row = "{:<17}  {:<18} {:<14} {:<12} {:<13} {}".format
    click.echo("\n" + row("Time", "Position", "Track", "Wind", "Current", "Doing"))
    for hour in hours:
        angle, gust, waves = hour["twa_deg"], hour["gust_kn"], hour["wave_m"]
        sailing = f"{abs(angle):.0f}° on {'starboard' if angle >= 0 else 'port'}"
        doing = sailing if hour["doing"] == "sailing" else hour["doing"]
        doing += "" if gust is None else f", gusts {gust:.0f} kn"
        doing += "" if waves is None else f", waves {waves:.1f} m"
        flows = (
            flow(hour["cog_deg"], hour["sog_kn"]),
            flow(hour["twd_deg"], hour["tws_kn"], 0),
            flow(hour["current_set_deg"], hour["current_drift_kn"]),
        )
        click.echo(row(hour["time"], f"{hour['lat']:.3f}, {hour['lon']:.3f}", *flows, doing))


def print_traffic(targets: Sequence[Mapping[str, Any]], variation: float | None) -> None:
    row = "{:<10} {:<21} {:<17} {:<15} {:<27} {}".format
    click.echo(
        row("MMSI", "Name", "Where", "Going", "Closest", "") if targets else "No target is heard."
    )
    for each in targets:
        where = going = closest = "not known"
        if each["range_m"] is not None:
            where = f"{in_distance(each['range_m'])} {in_bearing(each['bearing_deg'], variation)}"
            closest = f"{in_distance(each['cpa_m'])} in {duration(each['tcpa_s'])}"
        if each["sog_kn"] is not None:
            course = "" if each["cog_deg"] is None else in_bearing(each["cog_deg"], variation)
            going = f"{each['sog_kn']:.1f} kn {course}"
        flags = ", ".join(flag for flag in ("distress", "danger", "silenced") if each[flag])
        closest = "drawing away" if each["tcpa_s"] == 0 else closest
        click.echo(
            row(each["mmsi"] or "", each["name"] or "", where, going, closest, flags).rstrip()
        )


def _start(start: Mapping[str, Any]) -> str:
    parts = []
    if (seconds := start["seconds"]) is not None:
        parts.append(f"gun in {duration(seconds)}" if seconds > 0 else f"{duration(-seconds)} ago")
    if (metres := start["distance_m"]) is not None:
        parts.append(f"{in_distance(abs(metres))} {'to' if metres >= 0 else 'over'} the line")
    if (burn := start["burn_s"]) is not None:
        parts.append(f"{burn:.0f} s to burn" if burn >= 0 else f"{-burn:.0f} s late")
    if start["favoured"]:
        parts.append(f"{start['favoured']} end favoured by {start['bias_deg']:.0f}°")
    return ", ".join(parts) or "the line needs both ends, and a position"


def _racing_rows(state: Mapping[str, Any]) -> dict[str, str]:
    rows = {"Start": _start(start)} if (start := state.get("start")) else {}
    if (target := state.get("polar_target")) and state["vmg_kn"] is not None:
        rows["Target"] = (
            f"{target['speed_kn']:.1f} kn at {target['twa_deg']:.0f}°;"
            f" VMG {abs(state['vmg_kn']):.1f} of {abs(target['vmg_kn']):.1f} kn"
        )
    if laylines := state.get("layline_s"):
        rows["Laylines"] = ", ".join(
            f"{tack} in {duration(seconds)}" if seconds >= 0 else f"{tack} overstood"
            for tack, seconds in laylines.items()
        )
    return rows


def _next(state: Mapping[str, Any], variation: float | None) -> str:
    turn, change = state["manoeuvre"], state.get("course_change")
    if not turn:
        return str(change["text"]) if change else "stand on" if state["advice"] else "no advice"
    if state.get("cancelled") and turn["status"] == "advised" and state["mode"] != "standby":
        return str(turn["text"])
    course = turn.get("course_deg")
    words = turn["text"] + ("" if course is None else f", to {in_bearing(course, variation)}")
    asks = ": confirm or cancel" * (turn["status"] == "needs confirming")
    return f"{words}{asks}{': confirmed' * bool(turn.get('confirmed'))}"


def _optional_rows(state: Mapping[str, Any]) -> dict[str, str]:
    """Gives the rows that only some boats, or some moments, have."""
    rows = {}
    if (off := state.get("cross_track_m")) is not None:
        rows["Off track"] = f"{in_distance(abs(off))} to {'starboard' if off > 0 else 'port'}"
    if state["mode"] == "apparent" and state["awa_deg"] is not None:
        rows["Apparent"] = f"{state['aws_kn']:.1f} kn at {abs(state['awa_deg']):.0f}°"
    if state.get("depth_m") is not None:
        rows["Depth"] = f"{state['depth_m']:.1f} m"
    if state.get("watch_s") is not None:
        rows["Watch timer"] = duration(state["watch_s"])
    if state.get("passage"):
        rows["Passage"] = in_passage(state["passage"])
    if state.get("traffic"):
        doing = state["keeping_clear"]
        rows["Ships"] = doing["text"] if doing else f"{len(state['traffic'])} listed"
    if station := state.get("station"):
        away = "not known" if station["range_m"] is None else in_distance(station["range_m"])
        rows["Station"] = f"{away} off, in a radius of {in_distance(station['radius_m'])}"
    if sheet := state.get("sheet"):
        angle = sheet["angle_deg"]
        rows["Sheet"] = "not driven" if angle is None else f"{abs(angle):.0f}°, {sheet['aim']}"
    if state.get("battery_v") is not None:
        rows["Battery"] = f"{state['battery_v']:.1f} V"
    if state.get("imu"):
        rows["Compass"] = state["imu"]["text"]
    return rows


def state_rows(state: Mapping[str, Any], magnetic: bool = False) -> dict[str, str]:
    """Bearings are true, and say so, until the variation is known."""
    variation = state["variation_deg"] if magnetic else None

    def bearing(true: float | None) -> str:
        return in_bearing(true, variation)

    def given(template: str, *keys: str) -> str:
        values = [state[key] for key in keys]
        return "not known" if None in values else template.format(*values)

    knots = state["sog_kn"] if state["stw_kn"] is None else state["stw_kn"]
    speed = "" if knots is None else f" at {knots:.1f} kn"
    side = f" on {state['tack']}" if state["tack"] else ""
    mark, away = state["mark"], state["mark_distance_m"]
    mode = "rudder held: nothing to steer by" if state["rudder_held"] else state["mode"]
    reckoned = state.get("rudder_source") == "reckoned"
    rows = {
        "Mode": f"{mode}, under motor" if state.get("motoring") else mode,
        "Boat": bearing(state["heading_deg"]) + speed + side,
        "Course": bearing(state["course_deg"]),
        "Rudder": given("{:+.0f}°", "rudder_deg") + ", reckoned" * reckoned,
        "Wind": given(f"{{:.1f}} kn from {bearing(state['twd_deg'])}", "tws_kn", "twd_deg")
        + ", inferred" * bool(state.get("wind_inferred")),
        "Outlook": given("{0[text]}", "outlook").replace("; ", "\n"),
        "Current": given(
            f"{{:.1f}} kn toward {bearing(state['current_set_deg'])}", "current_drift_kn"
        ),
        "Mark": "not known" if None in (mark, away) else f"{mark['name']} in {in_distance(away)}",
        "To go": "not known" if state["eta_s"] is None else duration(state["eta_s"]),
        "Next": _next(state, variation),
        "Policy": given("{}", "planner"),
    }
    if casualty := state.get("man_overboard"):
        away = casualty["range_m"]
        way = (
            "no position"
            if away is None
            else f"{bearing(casualty['bearing_deg'])}, {in_distance(away)}"
        )
        rows = {"Overboard": way} | rows
    return (
        rows
        | _racing_rows(state)
        | _optional_rows(state)
        | ({"Alarm": state["alarms"][0]["code"]} if state["alarms"] else {})
    )
