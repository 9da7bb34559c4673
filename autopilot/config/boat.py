"""The boat file, and the polar and route that it names."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Self

from pydantic import Field, field_validator, model_validator

from autopilot.config.buttons import Buttons
from autopilot.config.coast import Charts, CoastSettings, load_charts
from autopilot.config.drives import DriveSettings, MaestroSettings, NmeaSettings, PwmSettings
from autopilot.config.failsafe import FailsafeSettings
from autopilot.config.gpx import Route, read_points, read_route
from autopilot.config.imu import Imu
from autopilot.config.joystick import Joystick
from autopilot.config.links import Input, Output, check_writable, network_address
from autopilot.config.marks import Mark, TypedMark, by_name
from autopilot.config.passage import PassageSettings
from autopilot.config.preferences import (
    USUAL,
    ClosestAngle,
    DeepestAngle,
    HeelLimit,
    Preferences,
    Shallow,
    StationRadius,
    WatchMinutes,
    WindShift,
)
from autopilot.config.response import RESPONSES, Response
from autopilot.config.rounding import settled_aims
from autopilot.config.sheet import MaestroSheet, PwmSheet, Sheet
from autopilot.config.traffic import TrafficSettings
from autopilot.config.web import Web
from policies.catalogue import SHIPPED, Catalogue
from policies.files import gshhg
from policies.files.errors import InputError
from policies.files.learned_file import load_learned
from policies.files.polar import read_polar
from policies.files.settings import FilePath, Settings, read_settings
from policies.learning.learned import LearnedPolicy
from policies.polar import Polar
from policies.polar_estimate import BoatType, estimate_polar
from policies.units import DEGREE

TACK_LOSS_S = 10.0
"""This and the next are for a 10 m boat. Times scale with the root of length."""
GYBE_LOSS_S = 6.0
ROUND_TRIP_LOSS = 2.5
"""Tacking round instead of gybing, or the reverse, costs this many tacks."""
CLEARANCE_LENGTHS = 5
LOOP_LENGTHS = 3
"""Going the long way round takes a loop, which needs this much more room."""
LEAST_CLEARANCE_M = 15.0
STATION_LENGTHS = 10
LEAST_STATION_M = 20.0


class Permission(StrEnum):
    AUTO = "auto"
    CONFIRM = "confirm"
    NEVER = "never"


class Manoeuvres(Settings):
    tack: Permission = Permission.CONFIRM
    gybe: Permission = Permission.CONFIRM
    emergency: bool = False
    warning_s: float = Field(default=20, ge=0, le=120)
    tack_loss_s: float | None = Field(default=None, ge=0.5, le=600)
    gybe_loss_s: float | None = Field(default=None, ge=0.5, le=600)
    time_limit_s: float | None = Field(default=None, ge=5, le=300)


class Alarms(Settings):
    command: tuple[str, ...] = ()
    max_wind_kn: float = Field(default=35, gt=0, le=150)
    off_course_deg: float = Field(default=25, ge=5, le=90)
    wind_shift_deg: WindShift = USUAL.wind_shift_deg
    shallow_m: Shallow = USUAL.shallow_m
    watch_minutes: WatchMinutes = USUAL.watch_minutes

    @field_validator("command", mode="before")
    @classmethod
    def _is_a_list(cls, command: object) -> object:
        if isinstance(command, str):
            raise ValueError("give the program and its arguments as a list, like [buzzer, --loud]")
        return command


class Learn(Settings):
    instruments: bool = True
    steering: bool = True
    losses: bool = True
    polar: bool | None = None
    """By default only a polar that had to be estimated is learnt."""


class BoatFile(CoastSettings):
    polar: FilePath | None = None
    length_m: float = Field(default=10, ge=0.3, le=100)
    antenna_to_bow_m: float | None = Field(default=None, ge=0, le=100)
    boat_type: BoatType = "cruiser"
    displacement_kg: float | None = Field(default=None, ge=0.1, le=1e6)
    closest_deg: ClosestAngle = USUAL.closest_deg
    deepest_deg: DeepestAngle = USUAL.deepest_deg
    inputs: tuple[Input, ...] = ()
    anemometer: bool | None = None
    """By default the pilot finds out whether the wind's speed is measured."""
    imu: Imu | None = None
    joystick: Joystick | None = None
    buttons: tuple[Buttons, ...] = ()
    outputs: tuple[Output, ...] = ()
    drive: DriveSettings | None = None
    sheet: Sheet | None = None
    route: FilePath | None = None
    route_name: str | None = None
    marks: tuple[TypedMark, ...] = ()
    follow_plotter: bool = False
    forecast: tuple[FilePath, ...] = ()
    passage: PassageSettings = PassageSettings()
    traffic: TrafficSettings = TrafficSettings()
    arrival_radius_m: float = Field(default=30, ge=1, le=5000)
    station_radius_m: StationRadius | None = None
    station_at_end: bool = USUAL.station_at_end
    hold_track: bool = USUAL.hold_track
    gust_response: bool = USUAL.gust_response
    heel_limit_deg: HeelLimit = USUAL.heel_limit_deg
    manoeuvres: Manoeuvres = Manoeuvres()
    response: Response = RESPONSES["normal"]
    learn: Learn = Learn()
    learned_policy: FilePath | None = None
    alarms: Alarms = Alarms()
    resume: bool = False
    failsafe: FailsafeSettings = FailsafeSettings()
    web: Web = Web()
    state_dir: FilePath = Field(default=Path("state"), validate_default=True)
    recording_limit_mb: float = Field(default=500, ge=0, le=1_000_000)

    @property
    def clearance(self) -> float:
        banned = Permission.NEVER in (self.manoeuvres.tack, self.manoeuvres.gybe)
        lengths = CLEARANCE_LENGTHS + LOOP_LENGTHS * banned
        least = gshhg.CLEARANCE_M if self.avoids_world else LEAST_CLEARANCE_M
        return self.clearance_m or max(lengths * self.length_m, least)

    @property
    def antenna_to_bow(self) -> float:
        return self.length_m / 2 if self.antenna_to_bow_m is None else self.antenna_to_bow_m

    @property
    def polar_name(self) -> str:
        return self.polar.name if self.polar else f"an estimate for a {self.length_m:g} m boat"

    @property
    def preferences(self) -> Preferences:
        learn_polar = self.polar is None if self.learn.polar is None else self.learn.polar
        filed = {**dict(self), **dict(self.alarms), "learn_polar": learn_polar}
        filed["keep_clear"] = self.traffic.keep_clear
        filed["ship_clearance_m"] = self.traffic.clearance(self.length_m)
        usual_radius = max(STATION_LENGTHS * self.length_m, LEAST_STATION_M)
        filed["station_radius_m"] = self.station_radius_m or usual_radius
        return Preferences(**{key: filed[key] for key in Preferences.model_fields})

    @property
    def sheet_shares_line(self) -> bool:
        """Says whether the winch is on the rudder's Maestro."""
        sheet, drive = self.sheet, self.drive
        both = isinstance(sheet, MaestroSheet) and isinstance(drive, MaestroSettings)
        return both and getattr(sheet, "port", None) in (None, getattr(drive, "port", None))

    def read_polar(self) -> Polar:
        """Reads the polar that is named, or estimates one. Raises InputError."""
        if self.polar:
            polar = read_polar(self.polar)
        else:
            polar = estimate_polar(self.length_m, self.boat_type, self.displacement_kg)
        return polar.within(self.closest_deg * DEGREE, self.deepest_deg * DEGREE)

    @field_validator("forecast", mode="before")
    @classmethod
    def _may_be_one_file(cls, given: object) -> object:
        return [given] if isinstance(given, str) else given

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if not (self.polar or "length_m" in self.model_fields_set):
            raise ValueError("`polar` is missing. Add it, or add `length_m` to have one estimated")
        if self.drive and "length_m" not in self.model_fields_set:
            raise ValueError("`length_m` is missing, and the steering is scaled by it. Add it")
        if self.follow_plotter and (self.route or self.marks):
            raise ValueError("`follow_plotter` takes the place of `route` and `marks`. Keep one")
        if self.follow_plotter and self.failsafe.home:
            raise ValueError("`failsafe.home` needs the route, which `follow_plotter` takes away")
        if self.route_name and (self.marks or not self.route):
            raise ValueError("`route_name` picks a route from the `route` file, with no `marks`")
        return self

    @model_validator(mode="after")
    def _sheet_has_a_channel(self) -> Self:
        sheet, drive = self.sheet, self.drive
        if sheet is None:
            return self
        if drive is None:
            raise ValueError("`sheet` needs a `drive`, since it is trimmed while the pilot steers")
        one_device = self.sheet_shares_line
        if isinstance(sheet, PwmSheet):
            one_device = isinstance(drive, PwmSettings) and drive.chip == sheet.chip
        elif not one_device and (sheet.port is None or network_address(sheet.port)):
            raise ValueError("`sheet` needs a serial `port`, unless the rudder is on a Maestro too")
        if one_device and sheet.channel == getattr(drive, "channel", None):
            raise ValueError("the sheet and the rudder have the same `channel`. Give each its own")
        return self

    @model_validator(mode="after")
    def _ports_are_apart(self) -> Self:
        ports, drive = [each.port for each in self.inputs], self.drive
        # One address serves for both directions of a UDP broadcast.
        ports += [each.port for each in self.outputs if not each.port.startswith("udp:")]
        if isinstance(drive, NmeaSettings):
            check_writable(drive.port)
            links: list[Input | Output] = [*self.inputs, *self.outputs]
            if any("HSC" in each.send and _link(each.port) == _link(drive.port) for each in links):
                raise ValueError(
                    "the other pilot would steer by advice. Leave HSC out of its `send`"
                )
        elif drive and not isinstance(drive, PwmSettings):
            ports.append(drive.port)
            if network_address(drive.port):
                raise ValueError("this drive needs a serial port: a network may delay its orders")
        if isinstance(self.sheet, MaestroSheet) and self.sheet.port and not self.sheet_shares_line:
            ports.append(self.sheet.port)
        if shared := [port for port in ports if ports.count(port) > 1]:
            raise ValueError(
                f"the port {shared[0]} is named twice. Give each device its own, or use `send`"
            )
        return self


@dataclass(frozen=True)
class Boat:
    settings: BoatFile
    polar: Polar
    route: tuple[Mark, ...] = ()
    route_notes: tuple[str, ...] = ()
    charts: Charts | None = None
    learned: LearnedPolicy | None = None

    @property
    def time_scale(self) -> float:
        """How long things take, beside a 10 m boat."""
        return math.sqrt(self.settings.length_m / 10)

    @property
    def losses(self) -> tuple[float, float]:
        """Seconds in a tack and in a gybe: as the boat file says, or as the length suggests."""
        stated = self.settings.manoeuvres
        return (
            stated.tack_loss_s or round(TACK_LOSS_S * self.time_scale),
            stated.gybe_loss_s or round(GYBE_LOSS_S * self.time_scale),
        )

    @property
    def catalogue(self) -> Catalogue:
        allowed, (tack, gybe) = self.settings.manoeuvres, self.losses
        return Catalogue(
            self.polar,
            tack_loss=float(tack * ROUND_TRIP_LOSS if allowed.tack is Permission.NEVER else tack),
            gybe_loss=float(tack * ROUND_TRIP_LOSS if allowed.gybe is Permission.NEVER else gybe),
            # Aiming well inside the circle leaves room for what the pilot has got wrong.
            target_radius=self.settings.arrival_radius_m / 2,
        )

    @property
    def has_forecast(self) -> bool:
        """Says whether the boat file names a forecast, or a tide that changes with time."""
        return bool(self.settings.forecast or (self.charts and self.charts.tide))

    @property
    def library(self) -> Path:
        """Where this boat's own policies are kept."""
        return self.settings.state_dir / "policies"

    @property
    def libraries(self) -> tuple[Path, ...]:
        return self.library, SHIPPED

    def objection_to_mark(self, marks: Sequence[Mark], at: int) -> str | None:
        """Says how one mark of a route would lead the boat where she may not go, if it would."""
        mark, slack = marks[at], self.settings.arrival_radius_m
        shore = self.charts.shore if self.charts else None
        if not (shore and any(shore.bars(aim, True) for aim in settled_aims(marks, at, slack))):
            return None
        barred = f"the mark {mark.name!r} is on land, in an area to avoid or outside `within`."
        if not mark.leave_to:
            return f"{barred} Move it."
        remedy = "Move it, change its `distance_m`, or leave it on the other side."
        return f"the way round {barred} {remedy}"


def load_boat(path: Path | str) -> Boat:
    """Raises InputError, which names the file and line at fault."""
    settings = read_settings(Path(path), "boat file", BoatFile)
    polar, route = settings.read_polar(), _route(settings, Path(path))
    boat = with_named_files(Boat(settings, polar, *route))
    for at in range(len(boat.route)):
        if problem := boat.objection_to_mark(boat.route, at):
            raise InputError(path, problem)
    home = settings.failsafe.home
    if home and (problem := boat.objection_to_mark([home.mark.place(1)], 0)):
        raise InputError(path, problem)
    return boat


def with_named_files(boat: Boat) -> Boat:
    """Adds those that are too large for a recording to hold."""
    settings = boat.settings
    learned = load_learned(settings.learned_policy) if settings.learned_policy else None
    return replace(boat, charts=load_charts(settings, settings.clearance), learned=learned)


def _route(settings: BoatFile, path: Path) -> Route:
    if not settings.marks:
        return read_route(settings.route, settings.route_name) if settings.route else Route(())
    known = by_name(read_points(settings.route) if settings.route else ())
    distance = 2 * settings.length_m
    try:
        numbered = enumerate(settings.marks, 1)
        return Route(tuple(mark.place(number, known, distance) for number, mark in numbered))
    except ValueError as error:
        raise InputError(path, str(error)) from None


def _link(port: str) -> object:
    return network_address(port) or port
