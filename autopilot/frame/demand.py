"""The course that a mode asks for, before and after the guard has vetted it."""

from enum import Enum
from typing import NamedTuple

from autopilot.frame.advice import Advice, CourseChange, Switch
from autopilot.frame.codes import NO_SYMPTOMS, Symptoms
from autopilot.frame.estimate import Breeze
from autopilot.frame.traffic import NO_ENCOUNTERS, Encounters
from policies.geodesy import Position
from policies.interface import Tack


class Rudder(Enum):
    """What can be done with the rudder when no course is steered."""

    FREE = "free"
    HELD = "held"
    MANUAL = "manual"
    """It follows the sticks of somebody who has taken over."""


class Bearing(NamedTuple):
    """A heading that is held whatever the wind does."""

    heading: float


class WindAngles(NamedTuple):
    port: float
    starboard: float

    def angle(self, tack: Tack) -> float:
        return self.starboard if tack is Tack.STARBOARD else self.port


class WindCourse(NamedTuple):
    """A wind angle for each tack. It is held on the present one, within the safe angles."""

    angles: WindAngles | Advice
    breeze: Breeze
    luffing: bool = False
    """The boat is to be stopped, by holding her too near the wind for her sails to draw."""
    held_above: float = 0.0
    """The angle is this much higher than the one that was set, since that is no longer safe."""
    eased: float = 0.0
    """The angle on the present tack has this much in it for a gust."""
    lying_to: bool = False
    """The sheet is to be eased until she barely has steerage."""

    @classmethod
    def at(cls, angle: float, breeze: Breeze) -> "WindCourse":
        """Makes one with the same angle on both tacks, or the nearest that can be sailed."""
        safe = breeze.sailable(angle)
        return cls(WindAngles(safe, safe), breeze, held_above=max(angle - safe, 0.0))

    def heading(self, tack: Tack) -> float:
        return self.breeze.direction - tack * self.angles.angle(tack)


Course = Rudder | Bearing | WindCourse


class Station(NamedTuple):
    """The circle that station mode is to stay in."""

    place: Position
    radius: float
    distance: float | None
    strayed: bool
    """She is outside it, and has been inside."""


class Demand(NamedTuple):
    """The result of guidance."""

    course: Course = Rudder.FREE
    switch: Switch | None = None
    course_change: CourseChange | None = None
    own: bool = False
    """The pilot chose the course, so the guard may change it. On the crew's, it only warns."""
    mode: str = ""
    """This names the mode that asks. A confirmation is good for one mode only."""
    under_motor: bool = False
    """She may be turned to any heading, whatever the wind."""
    on_route: bool = False
    """It is what navigation advises."""
    station: Station | None = None
    """It is given while station mode is wanted, even in a fallback."""

    @property
    def by_hand(self) -> bool:
        return self.course is Rudder.FREE or self.course is Rudder.MANUAL

    @classmethod
    def advised_by(cls, advice: Advice) -> "Demand":
        course = WindCourse(advice, advice.plan.now.breeze)
        return cls(course, advice.switch, advice.course_change, on_route=True)


class Vetted(NamedTuple):
    """The guard's result. Manoeuvres and control see a demand in no other form."""

    demand: Demand = Demand()
    advised: Demand | None = None
    """This is what the crew is advised, after the same checks. It may be the demand itself."""
    in_danger: bool = False
    """The boat must not stand on as she is, or as the route would take her."""
    symptoms: Symptoms = NO_SYMPTOMS
    encounters: Encounters = NO_ENCOUNTERS
    listed: Encounters = NO_ENCOUNTERS
    """These are a tick or two older, so that no one tick has both to judge and to list them."""
