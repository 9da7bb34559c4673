"""Routes the passages that a pilot asks for, blending what it has measured into the forecast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from policies.coastal.waters import Coast, UnsailableError
from policies.files.errors import InputError
from policies.geodesy import Box, Position
from policies.interface import Tack
from policies.polar import DEEPEST_ANGLE
from policies.reshaping import reshaped
from policies.routing.itinerary import LONGEST_PASSAGE, Itinerary
from policies.routing.layer import Layer, Quantity
from policies.routing.passage import PassagePlan, PassageRequest
from policies.routing.weather import Measured, PassageWeather, fault_of
from policies.solvers.routing import Departure, Router
from policies.solvers.routing_tables import Rig


@dataclass(frozen=True)
class PassageSolver:
    rig: Rig
    coast: Coast
    layers: Sequence[Layer]

    def __call__(self, request: PassageRequest) -> PassagePlan:
        """Routes to each mark in turn. It stops at a later one that it cannot reach."""
        ends = request.start, request.marks[0]
        try:
            weather = self._weather(request, ends)
            legs = [self._leg(request, weather, ends, None)]
        except (UnsailableError, InputError) as error:
            return PassagePlan(request, failure=str(error))
        notes = list(weather.notes)
        if lacking := weather.lacks(self.rig.limits):
            notes.append(f"The forecast has no {lacking}, so the plan cannot keep that limit.")
        if world := self.coast.world:
            notes += world.inland({"next mark": ends[1]})
        for ends in zip(request.marks, request.marks[1:], strict=False):
            if sum(leg.length for leg in legs) > LONGEST_PASSAGE:
                break
            try:
                legs.append(self._leg(request, self._weather(request, ends), ends, legs[-1]))
            except (UnsailableError, InputError) as error:
                notes.append(f"The plan stops short of the last mark: {error}")
                break
        wind, current = weather.cut(Box.round([request.start])).at(request.time, request.start)
        known = weather.known_until(self.rig.limits)
        return PassagePlan(
            request,
            tuple(legs),
            issued=weather.wind.issued,
            ends=None if math.isinf(known) else known,
            forecast_wind=wind - current * (request.current is None and weather.over_ground),
            notes=tuple(notes),
        )

    def _weather(self, request: PassageRequest, ends: tuple[Position, Position]) -> PassageWeather:
        """What the forecasts lack is made up for by what is measured, where it can be."""
        currents = [each for each in self.layers if each.quantity is Quantity.CURRENT]
        faults = [fault_of(each, ends, request.time) for each in currents]
        layers, notes = list(self.layers), []
        if currents and all(faults):
            layers = [each for each in layers if each not in currents]
            notes.append(f"{currents[-1].source} is not used: {faults[-1]}")
        if all(each.quantity is not Quantity.WIND for each in layers):
            if request.wind is None and not request.motor_speed:
                raise UnsailableError("there is no forecast of the wind, and none is measured.")
            layers.append(Layer.uniform(Quantity.WIND, request.wind or 0j))
        weather = PassageWeather.choose(layers, ends, request.time)
        return replace(weather, notes=(*notes, *weather.notes))

    def _leg(
        self,
        request: PassageRequest,
        weather: PassageWeather,
        ends: tuple[Position, Position],
        before: Itinerary | None,
    ) -> Itinerary:
        departure = Departure(
            request.time, Tack(request.tack) if request.tack else None, request.sail
        )
        if before:
            departure = Departure(before.arrives, before.steps[-1].tack, before.steps[-1].sail)
        else:
            measured = Measured(request.time, request.start, request.wind, request.current)
            weather = replace(weather, measured=measured)
        return Router(self._rig(request), self.coast, weather, ends).route(departure).itinerary

    def _rig(self, request: PassageRequest) -> Rig:
        (own, *others), limits = self.rig.sails, self.rig.limits
        sails = [
            polar.by_track(request.leeway, request.performance)
            for polar in (reshaped(own, request.reshaping), *others)
        ]
        if request.motor_speed:
            limits = limits._replace(motor_below=math.inf, motor_speed=request.motor_speed)
        return self.rig._replace(
            sails=sails, limits=limits, deepest=request.deepest or DEEPEST_ANGLE
        )
