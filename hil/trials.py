"""Seeded voyages on which the crew, the wind, the instruments and the drive all misbehave."""

from random import Random
from typing import Any, get_args

from hil.deadlines import FEEDBACK_FAULTS
from hil.scenario import DEMO_LENGTH_M, FaultKind, Scenario
from hil.voyages import draw_course

VOYAGE_S = 150.0
"""A voyage is long enough for a late answer or a fault to play out, yet thousands can be sailed."""
LONG_VOYAGE_S = 360.0
"""One voyage in ten lasts this long, which outlasts dead reckoning and every distrust."""
FIRST_TROUBLE_S = 20.0
LAST_TROUBLE_S = 95.0

_SERVO_FAULTS = ("drive-silent", "drive-rebooted")
_SHARED_CABLES = (
    ("gps", "compass", "wind", "log"),
    ("compass", "wind", "log"),
    ("wind", "log"),
    ("gps", "compass"),
)
"""Each is a set of instruments that one gateway, bus or fuse may serve."""
_COMMANDS = (
    *("standby", "engage", "engage", "adjust", "tack", "gybe", "cancel", "confirm"),
    *("next-mark", "go-to-mark", "remove-mark", "drop-mark"),
)
_SETTINGS = (
    {"hold_track": True},
    {"gust_response": True, "heel_limit_deg": 20},
    {"closest_deg": 50, "deepest_deg": 140},
    {"shallow_m": 8, "watch_minutes": 1},
)
_NEED_FITTINGS = (
    *("depth-silent", "compass-disturbed"),
    *("winch-jammed", "winch-slow", "sheet-silent", "radio-silent"),
)

Plan = dict[str, Any]


def trial(seed: int) -> Scenario:
    """Draws a few minutes of short legs, with any drive, permissions, crew and troubles."""
    random = Random(f"trial {seed}")
    plan = draw_course(random, seed, leg_m=(100, 350), laps=2)
    plan["duration_s"] = random.choices((VOYAGE_S, LONG_VOYAGE_S), (9, 1))[0]
    plan["boat"]["length_m"] = random.choices((DEMO_LENGTH_M, 7, 14), (8, 1, 1))[0]
    plan["drive"] |= _drive(random)
    if plan["drive"].get("reference") == "magnetic":
        # The Earth's own is what a pilot looks up if no instrument states one.
        del plan["start"]["variation_deg"]
    if random.random() < 0.15:
        plan["instruments"] = plan["instruments"] | {random.choice(("gps", "log")): {"hz": 0}}
    if random.random() < 0.15:
        plan["start"]["heading_deg"] = (plan["wind"]["from_deg"] + random.uniform(165, 195)) % 360
    plan["wind"]["changes"] = [squall(random) for _ in range(random.random() < 0.35)]
    plan["faults"] = faults_for(random, plan["drive"]["type"])
    plan["crew"] = _crew(random)
    _fit_out(plan, Random(f"fittings {seed}"))
    plan["crew"]["orders"] += _racing(Random(f"racing {seed}"))
    return Scenario.model_validate(plan)


def neighbour(scenario: Scenario, seed: int) -> Scenario:
    """A voyage much like this one, with its times, its squall and its noise a little different."""
    random, plan = Random(f"neighbour {seed}"), scenario.model_dump(exclude_defaults=True)
    orders, changes = plan["crew"].get("orders", ()), plan["wind"].get("changes", ())
    for event in (*plan.get("faults", ()), *orders, *changes):
        if random.random() < 0.5:
            event["at_s"] = max(event["at_s"] + random.gauss(0, 3), 3.0)
    for change in changes:
        change["veer_deg"] = max(min(change["veer_deg"] * random.uniform(0.9, 1.2), 130), -130)
        change["over_s"] = max(change["over_s"] * random.uniform(0.75, 1.15), 2.0)
    plan["start"]["heading_deg"] = (plan["start"]["heading_deg"] + random.gauss(0, 2)) % 360
    if random.random() < 0.5:
        plan["seed"] = seed
    return Scenario.model_validate(plan)


def _fit_out(plan: Plan, random: Random) -> None:
    """Gives some of the boats each of the things that a cruiser has, or lacks."""
    drive, orders, faults = plan["drive"], plan["crew"]["orders"], plan["faults"]
    if drive["type"] == "pypilot" and random.random() < 0.25:
        drive |= {"rudder_sensor": False, "end_switches": random.random() < 0.3}
        drive |= {"rate_deg_s": random.uniform(2.5, 12), "end_stop_deg": random.uniform(33, 40)}
        faults[:] = [fault for fault in faults if fault["kind"] not in FEEDBACK_FAULTS]
    plan["boat"]["polar_known"] = random.random() > 0.1
    if random.random() < 0.15:
        orders += _motoring(plan, random)
    for order in orders:
        if order.get("mode") == "wind" and random.random() < 0.4:
            order["mode"] = "apparent"
    for settings in _SETTINGS:
        if random.random() < 0.15:
            at = random.choice((1, when(random)))
            orders.append({"at_s": at, "command": "set", "settings": settings})
    if random.random() < 0.05:
        orders.append({"at_s": when(random), "command": "man-overboard"})
    if random.random() < 0.1:
        at, side = random.choice((2, when(random))), random.choice(("port", "starboard"))
        orders += [{"at_s": at + 0.2 * n, "command": "jog", "side": side} for n in range(5)]
    fitted = plan["instruments"] = {**plan["instruments"]}
    if random.random() < 0.3 and "baud" not in fitted:
        fitted |= {"depth": {"hz": 1}, "heel": {"hz": 5}}
        plan["sea"]["shoals"] = [{"radius_m": random.uniform(100, 400), "least_m": 2}]
    if random.random() < 0.06 and drive["type"] != "nmea":
        fitted |= {"compass": {"hz": 0}, "imu": {"self_calibrating": True}}
        for fault in faults:
            if fault["kind"].startswith(("compass", "gyro")) and fault["kind"] != "compass-silent":
                fault["kind"] = "compass-disturbed"


def _motoring(plan: Plan, random: Random) -> list[Plan]:
    """Runs the engine for a spell. The crew says so at once, late, or never."""
    at, lasts = random.choice((0, when(random))), random.choice((40, 80, 1000))
    plan["spells"] = [{"at_s": at, "for_s": lasts, "motor_kn": random.uniform(4, 7)}]
    if random.random() < 0.2:
        return []
    late = random.choice((1, 1, 10))
    return [
        {"at_s": at + late, "command": "motoring", "on": True},
        {"at_s": at + lasts + late, "command": "motoring", "on": False},
    ]


def _racing(random: Random) -> list[Plan]:
    """Some crews set a course under way, and some take back their last change."""
    orders: list[Plan] = []
    if random.random() < 0.06:
        course = {"bearing_deg": random.uniform(0, 360), "range_m": random.uniform(150, 400)}
        shape = random.choice(("windward-leeward", "triangle"))
        laid = course | {"shape": shape, "gate": random.random() < 0.5}
        orders.append({"at_s": when(random), "command": "course", "course": laid})
    if random.random() < 0.15:
        orders.append({"at_s": when(random) + 30, "command": "undo-route"})
    return orders


def when(random: Random) -> float:
    return round(random.uniform(FIRST_TROUBLE_S, LAST_TROUBLE_S), 1)


def _drive(random: Random) -> Plan:
    kind = random.choices(("pypilot", "maestro", "pwm", "nmea"), (7, 1, 1, 1))[0]
    drive: Plan = {"type": kind}
    if kind in ("maestro", "pwm"):
        drive["rate_deg_s"] = 60
    elif kind == "nmea":
        drive["reference"] = random.choice(("true", "magnetic"))
        drive["steers"] = random.choice(("heading", "track"))
    elif random.random() < 0.4:
        drive["rate_deg_s"] = random.uniform(2.5, 6)
        drive["backlash_deg"] = random.uniform(0, 5)
        drive["stall_current_a"] = random.uniform(3, 12)
        drive["slowing_under_load"] = random.uniform(0, 0.3)
    return drive


def squall(random: Random) -> Plan:
    return {
        "at_s": when(random),
        "over_s": random.choice((2, 5, 10, 20, 40)) * random.uniform(1, 1.5),
        "veer_deg": random.choice((-1, 1)) * random.uniform(20, 100),
        "gain_kn": random.uniform(0, 18),
    }


def faults_for(random: Random, drive: str) -> list[Plan]:
    kinds = [kind for kind in get_args(FaultKind) if _can_befall(kind, drive)]
    strikes = [[kind] for kind in random.sample(kinds, random.choice((0, 0, 1, 1, 2)))]
    if random.random() < 0.15:
        way = random.choice(("frozen", "frozen", "silent"))
        strikes.append([f"{name}-{way}" for name in random.choice(_SHARED_CABLES)])
    faults = []
    for strike in strikes:
        at, lasts = when(random), random.choice((3, 15, 40, 200))
        brief = {"drive-rebooted": 0.3, "host-stalled": random.choice((2, 5, 12))}
        faults += [{"kind": kind, "at_s": at, "for_s": brief.get(kind, lasts)} for kind in strike]
    return faults


def _can_befall(kind: str, drive: str) -> bool:
    if kind in _NEED_FITTINGS:
        return False
    if drive == "pypilot" or not kind.startswith(("rudder", "drive")):
        return True
    return drive != "nmea" and kind in _SERVO_FAULTS


def _crew(random: Random) -> Plan:
    mode = _mode(random)
    orders = [{"at_s": round(random.uniform(4, 12), 1), "command": "engage", "mode": mode}]
    for _ in range(random.randint(0, 3)):
        orders += _orders(random)
    tack, gybe = random.choices(("auto", "confirm", "never"), (2, 4, 1), k=2)
    answers = ("confirm", "named", "misnamed", "cancel", "other-way")
    return {
        "tack": tack,
        "gybe": gybe,
        "resume": random.random() < 0.2,
        "confirms": random.random() < 0.75,
        "answer": random.choices(answers, (4, 2, 1, 1, 1))[0],
        "answers_after_s": random.choice((0, 2, 10, 30, 70)) * random.uniform(1, 1.5),
        "acknowledges_after_s": random.choice((None, 3, 15)),
        "orders": orders,
    }


def _mode(random: Random) -> str:
    return random.choices(("route", "wind", "heading"), (4, 1, 1))[0]


def _orders(random: Random) -> list[Plan]:
    """Draws one order, at any tick or during a manoeuvre, and any that would follow from it."""
    at, command = when(random), random.choice(_COMMANDS)
    order: Plan = {"at_s": at, "command": command}
    if random.random() < 0.4:
        order |= {"when": "under way", "after_s": round(random.uniform(0, 8), 1)}
    later = round(at + random.uniform(0.5, 25), 1)
    match command:
        case "engage":
            order["mode"] = random.choice(("route", "wind", "heading"))
        case "adjust":
            order["degrees"] = random.choice((-60, -30, -10, 10, 30, 60))
        case "go-to-mark" | "remove-mark":
            order["number"] = random.randint(1, 3)
        case "standby":
            return [order, {"at_s": later, "command": "engage", "mode": _mode(random)}]
        case "drop-mark":
            order["mark"] = {key: random.uniform(-500, 500) for key in ("north_m", "east_m")}
            return [order, {"at_s": later, "command": "restore-route"}]
        case "tack" | "gybe":
            meddling = random.choice(
                ({"command": "cancel"}, {"command": "engage", "mode": "route"})
            )
            return [order, {"at_s": round(at + random.uniform(0.5, 12), 1), **meddling}]
    return [order]
