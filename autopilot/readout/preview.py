"""Says what a change of route would mean for the boat, before it is made."""

import cmath
import math

from autopilot.config.marks import Mark
from autopilot.messages import Order, RefusedError
from autopilot.readout.chart import Scene, describe_mark
from autopilot.readout.units import State, bearing, degrees
from policies.interface import Tack
from policies.units import DEGREE, KNOT, clamp, wrap

SLIGHT = 5 * DEGREE


def preview(order: Order, scene: Scene, state: State) -> State:
    """Makes the object that `POST /api/preview` serves. Raises RefusedError as the order would."""
    if scene.rehearse is None:
        raise RefusedError("The pilot has not started yet.")
    steering = state["wanted_mode"] == "route"
    mark = scene.rehearse(order, scene.position, scene.start.middle, steering)
    now = scene.marks[scene.next_mark : scene.next_mark + 1]
    changes = [each.position for each in now] != ([mark.position] if mark else [])
    result: State = {"mark": mark and describe_mark(mark), "changes": changes, "steers": steering}
    result |= dict.fromkeys(("range_m", "bearing_deg", "turn_deg", "manoeuvre"))
    if mark and scene.position:
        result |= _way_to(mark, scene, state)
    return result | {"text": _turn_in_words(result)}


def _way_to(mark: Mark, scene: Scene, state: State) -> State:
    assert scene.position
    way = scene.position.toward(mark.position)
    found: State = {"range_m": round(abs(way), 1), "bearing_deg": bearing(cmath.phase(way))}
    if state["heading_deg"] is None:
        return found
    heading = state["heading_deg"] * DEGREE
    if state["motoring"] or state["twd_deg"] is None or scene.performance is None:
        return found | {"turn_deg": degrees(wrap(cmath.phase(way) - heading))}
    wind = state["twd_deg"] * DEGREE
    curve = scene.performance.polar.rounded_curve(state["tws_kn"] * KNOT)
    now, direct = wrap(wind - heading), wrap(wind - cmath.phase(way))
    angle = clamp(abs(direct), curve.beat, curve.run)
    # On a beat or a run either tack may do, so the turn is the one that keeps her on hers.
    if Tack.of(direct) is Tack.of(now) or angle != abs(direct):
        return found | {"turn_deg": degrees(now - Tack.of(now) * angle)}
    turn = "tack" if abs(now) + angle <= math.pi else "gybe"
    return found | {"turn_deg": degrees(wrap(now - direct)), "manoeuvre": turn}


def _turn_in_words(result: State) -> str:
    turn, manoeuvre = result["turn_deg"], result["manoeuvre"]
    if not result["changes"]:
        return "The next mark stays the same."
    if result["mark"] is None:
        return "No mark is left" + (
            ", so the boat sails on as she is." if result["steers"] else "."
        )
    if turn is None:
        return "The boat may turn." if result["steers"] else ""
    if abs(turn) * DEGREE < SLIGHT:
        return "It means hardly any turn."
    size = f"{abs(turn):.0f}° to {'starboard' if turn > 0 else 'port'}"
    if manoeuvre:
        return f"It means a {manoeuvre}, of {size}."
    return f"The boat will turn {size}." if result["steers"] else f"It means a turn of {size}."
