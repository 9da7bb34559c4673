"""Heading mode, and its fallback for when north is lost."""

from typing import Any

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Bearing, Demand, WindCourse
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Phase, Turning
from autopilot.guidance.mode import SteeringMode
from autopilot.messages import Memory
from policies.units import wrap


class HeadingMode(SteeringMode):
    """Holds the crew's heading whatever the wind does. A tack or a gybe mirrors it in the wind."""

    spec = ModeSpec("heading", Need.DRIVE | Need.STEERING | Need.NORTH, ("heading-by-vane", "hold"))

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        setpoint, breeze, manoeuvre = self.setpoint, estimate.breeze, turning.manoeuvre
        if manoeuvre and breeze:
            if manoeuvre.phase is Phase.DONE:
                setpoint.mirror(breeze, estimate)
            elif manoeuvre.phase is not Phase.FAILED:
                angle = abs(wrap(breeze.direction - setpoint.heading(estimate)))
                return Demand(WindCourse.at(angle, breeze))
        return Demand(Bearing(setpoint.heading(estimate)))

    def save(self, estimate: Estimate) -> dict[str, Any]:
        heading, variation = self.setpoint.heading(estimate), self.setpoint.variation
        return {"heading": round(heading, 3), "variation": variation and round(variation, 3)}

    def restore(self, memory: Memory, estimate: Estimate) -> None:
        self.setpoint.restore_heading(memory.heading, memory.variation, estimate)


class HeadingByVane(HeadingMode):
    """Holds the same heading with no compass or GPS course, by taking the wind to be steady."""

    spec = ModeSpec(
        "heading-by-vane",
        Need.DRIVE | Need.STEERING | Need.WIND,
        shown_as="wind",
        adjusts_as="heading",
    )
