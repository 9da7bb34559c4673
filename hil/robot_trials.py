"""Seeded voyages of an uncrewed boat, on which the winch, the radio and the battery fail too."""

from random import Random

from hil.robots import Plan, draw_robot
from hil.scenario import Scenario
from hil.trials import VOYAGE_S, faults_for, squall, when
from policies.geodesy import Position
from policies.units import DEGREE, vector

STRONGEST_KN = 20.0
_ACTIONS = ("carry-on", "station", "home")
_FAULTS = ("winch-jammed", "winch-slow", "sheet-silent", "radio-silent", "radio-silent")


def robot_trial(seed: int) -> Scenario:
    """Draws a few minutes of a route, a station or a survey, with any rig and any troubles."""
    random = Random(f"robot trial {seed}")
    plan = draw_robot(random, seed, random.choices((2, 1.5, 3.5), (4, 1, 1))[0])
    plan |= {"duration_s": VOYAGE_S, "sails_on": True, "marks": _marks(random)}
    plan["drive"]["type"] = random.choice(("maestro", "maestro", "pwm"))
    plan["winch"] |= {
        "type": random.choice(("maestro", "maestro", "pwm")),
        "own_port": random.random() < 0.2,
        "rig": random.choices(("winch", "wing"), (4, 1))[0],
    }
    if random.random() < 0.3:
        plan["instruments"] |= {"heel": {"hz": 5}, "wind": {"hz": 5}}
    plan["wind"]["changes"] = [_squall(plan, random) for _ in range(random.random() < 0.2)]
    plan["faults"] = faults_for(random, plan["drive"]["type"]) if random.random() < 0.4 else []
    plan["faults"] += [
        {"kind": kind, "at_s": when(random), "for_s": random.choice((3, 15, 40, 200))}
        for kind in random.sample(_FAULTS, random.choice((0, 1, 1, 2)))
    ]
    plan["radio"] = _radio(random)
    plan["crew"] = _crew(random)
    plan["boat_file"] = _standing_orders(plan, random)
    return Scenario.model_validate(plan)


def _marks(random: Random) -> list[Plan]:
    place, marks = 0j, []
    for _ in range(random.randint(1, 3)):
        place += vector(random.uniform(0, 360) * DEGREE, random.uniform(15, 70))
        marks.append({"north_m": place.real, "east_m": place.imag})
    return marks


def _squall(plan: Plan, random: Random) -> Plan:
    """It stays within the wind that so small a boat can be sailed in."""
    drawn = squall(random)
    return drawn | {"gain_kn": min(drawn["gain_kn"], STRONGEST_KN - plan["wind"]["speed_kn"])}


def _radio(random: Random) -> Plan:
    spells = [
        {
            "at_s": random.choice((2, when(random), when(random))),
            "for_s": random.choice((1, 4, 12, 30)),
            "rudder": random.choice((-1, -0.3, 0, 0.3, 1)),
            "sheet": random.choice((None, random.random())),
        }
        for _ in range(random.choice((0, 0, 1, 1, 2)))
    ]
    return {"spells": spells, "heartbeat_s": random.choice((None, 2, 2, 2))}


def _crew(random: Random) -> Plan:
    modes = ("route", "station", "wind", "heading")
    at, mode = round(random.uniform(4, 12), 1), random.choices(modes, (4, 4, 1, 1))[0]
    orders: list[Plan] = [{"at_s": at, "command": "engage", "mode": mode}]
    if random.random() < 0.15:
        area = [
            {"north_m": 10 * north, "east_m": 15 * east}
            for north, east in ((1, 0), (-1, 1), (-1, -1))
        ]
        orders.append({"at_s": at + 5, "command": "survey", "area": area, "lane_m": 4})
    if random.random() < 0.2:
        later = when(random)
        orders.append({"at_s": later, "command": "standby"})
        orders.append({"at_s": later + random.uniform(1, 25), "command": "engage", "mode": mode})
    tack, gybe = random.choices(("auto", "confirm", "never"), (8, 2, 1), k=2)
    habits = {"confirms": random.random() < 0.6, "answers_after_s": random.choice((0, 10, 30))}
    return {"tack": tack, "gybe": gybe, "resume": random.random() < 0.8, "orders": orders} | habits


def _standing_orders(plan: Plan, random: Random) -> Plan:
    start = Position(plan["start"]["lat"], plan["start"]["lon"])
    failsafe: Plan = {"home": start.moved(vector(random.uniform(0, 360) * DEGREE, 40))._asdict()}
    if random.random() < 0.6:
        failsafe["lost_contact"] = {
            "after_s": random.choice((10, 30)),
            "action": random.choice(_ACTIONS),
        }
    if random.random() < 0.3:
        failsafe["low_battery"] = {"volts": 11.5, "action": random.choice(_ACTIONS)}
        plan["instruments"]["battery"] = {"hz": 1, "volts": 12, "falls_v_h": 1800 / when(random)}
    return {"failsafe": failsafe, "station_at_end": random.random() < 0.6}
