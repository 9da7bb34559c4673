"""Follows the boat round a scenario's marks, as a race officer would."""

import cmath
import math

from hil.scenario import Scenario


class Course:
    def __init__(self, scenario: Scenario) -> None:
        self.arrivals: list[float] = []
        """When the boat entered each mark's circle, or was half way round one that has a side."""
        self.closest_rounding = math.inf
        """The least distance to any mark that has a side, on the legs to it and from it."""
        self._marks, self._radius = scenario.marks, scenario.arrival_radius_m
        self._was = 0j

    def follow(self, t: float, place: complex) -> None:
        was, self._was, index = self._was, place, len(self.arrivals)
        for mark in self._marks[max(index - 1, 0) : index + 1]:
            if mark.leave_to:
                self.closest_rounding = min(self.closest_rounding, abs(place - mark.offset))
        if index == len(self._marks):
            return
        mark = self._marks[index]
        if mark.leave_to:
            reached = self._goes_round(index, was - mark.offset, place - mark.offset)
        else:
            reached = abs(place - mark.offset) <= self._radius
        if reached:
            self.arrivals.append(t)

    def _goes_round(self, index: int, was: complex, now: complex) -> bool:
        """Whether a step crosses, in the right sense, the mark's ray that halves the turn."""
        corners = [0j, *(each.offset for each in self._marks)]
        last, here, *onward = corners[index : index + 3]
        sense = 1 if self._marks[index].leave_to == "starboard" else -1
        back, out = (
            cmath.phase(last - here),
            cmath.phase(onward[0] - here if onward else here - last),
        )
        sweep = (sense * (out - back) - math.pi / 2) % math.tau + math.pi / 2
        ray = cmath.rect(1, back + sense * sweep / 2)
        return (now / ray).real > 0 and sense * (was / ray).imag < 0 <= sense * (now / ray).imag
