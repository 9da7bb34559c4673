"""Puts the debrief together, and gives it as the figures that the terminal and the report share."""

from typing import NamedTuple

import numpy as np

from autopilot.config.boat import Boat
from autopilot.debrief.account import LegAccount, Losses, account_for
from autopilot.debrief.doubts import doubts
from autopilot.debrief.legs import find_legs, made_good
from autopilot.debrief.logbook import Logbook
from autopilot.debrief.sailing import Sailing, find_sailing, vane_offset
from autopilot.debrief.series import length
from autopilot.debrief.stretches import Sides, Stretch, compare_sides, worst_stretches
from autopilot.debrief.turns import Cost, cost_turns, find_turns, usual_cost
from autopilot.readout.chart import Scene
from autopilot.readout.units import State, bearing, degrees, knots


class Debrief(NamedTuple):
    sailing: Sailing
    costs: list[Cost]
    accounts: list[LegAccount]
    worst: list[Stretch]
    sides: list[Sides]
    notes: list[str]


def hold_debrief(logbook: Logbook, boat: Boat, scene: Scene) -> Debrief:
    """`scene` is as the voyage left it, with the route and the polar."""
    polar = scene.performance.polar if scene.performance else boat.polar
    sailing = find_sailing(logbook, polar, boat.time_scale)
    legs = find_legs(sailing)
    beating = np.zeros(logbook.seconds, bool)
    for leg in legs:
        beating[leg.rows] = leg.kind == "beat"
    if (offset := vane_offset(sailing, beating)) != sailing.vane_offset:
        sailing = find_sailing(logbook, polar, boat.time_scale, offset)
        legs = find_legs(sailing)
    costs = cost_turns(find_turns(sailing), sailing)
    accounts = [account_for(leg, costs, sailing) for leg in legs]
    return Debrief(
        sailing,
        costs,
        accounts,
        worst_stretches(accounts, costs, sailing),
        list(compare_sides(accounts, sailing)),
        list(doubts(logbook, sailing, scene.marks)),
    )


def describe_debrief(debrief: Debrief, logbook: Logbook) -> State:
    """Gives the keys that it adds to a replay's result. The whole seconds add up as they stand."""
    legs = [_leg(account, debrief.sailing, logbook) for account in debrief.accounts]
    keys = ("seconds", "polar_s", "lost_s", *(f"{cause}_s" for cause in Losses._fields))
    usual = {kind: usual_cost(kind, debrief.costs) for kind in ("tack", "gybe")}
    kinds = [cost.turn.kind for cost in debrief.costs]
    account = {
        "sailing_s": int(debrief.sailing.under_sail.sum()),
        "legs": legs,
        "total": {key: sum(leg[key] for leg in legs) for key in keys},
        "worst": [_stretch(stretch, logbook) for stretch in debrief.worst],
        "turns": [_turn(cost, logbook) for cost in debrief.costs],
        "sides": [_sides(sides) for sides in debrief.sides],
    }
    for kind, cost in usual.items():
        account[f"{kind}_cost_s"] = cost and {
            "value": round(cost.seconds, 1),
            "sd": round(cost.sd, 1),
            "samples": cost.samples,
        }
    return {"tacks": kinds.count("tack"), "gybes": kinds.count("gybe"), "debrief": account}


def _leg(account: LegAccount, sailing: Sailing, logbook: Logbook) -> State:
    rows, least = account.leg.rows, round(account.least_s)
    lost = {f"{cause}_s": round(each) for cause, each in account.losses._asdict().items()}
    lost["shifts_s"] += length(rows) - least - sum(lost.values())
    return {
        "kind": account.leg.kind,
        "start": logbook.time_of(rows.start),
        "end": logbook.time_of(rows.stop - 1),
        "distance_m": round(abs(made_good(account.leg, sailing))),
        "twd_deg": bearing(account.wind),
        "tws_kn": knots(account.wind_speed),
        "seconds": length(rows),
        "polar_s": least,
        "lost_s": length(rows) - least,
        **lost,
    }


def _turn(cost: Cost, logbook: Logbook) -> State:
    row, kind, onto = cost.turn
    seconds = None if cost.seconds is None else round(cost.seconds, 1)
    return {"turn": kind, "onto": onto, "time": logbook.time_of(row), "cost_s": seconds}


def _stretch(stretch: Stretch, logbook: Logbook) -> State:
    return {
        "cause": stretch.cause,
        "leg": stretch.leg,
        "start": logbook.time_of(stretch.rows.start),
        "seconds": length(stretch.rows),
        "lost_s": round(stretch.seconds),
        "text": stretch.text,
    }


def _sides(sides: Sides) -> State:
    tacks = {
        name: {
            "seconds": each.seconds,
            "polar_percent": round(100 * each.share),
            "speed_kn": knots(each.speed),
            "twa_deg": degrees(each.angle),
        }
        for name, each in (("port", sides.port), ("starboard", sides.starboard))
    }
    points = abs(round(100 * sides.port.share) - round(100 * sides.starboard.share))
    way = "upwind" if sides.upwind else "downwind"
    slower = {"slower": sides.slower, "points": points, "lost_s": round(sides.seconds_lost)}
    return {"way": way, **tacks, **slower}
