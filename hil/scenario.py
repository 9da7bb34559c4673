"""The scenario file. The same file and seed always give the same wind, sea and noise."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from hil.drive_settings import Drive as Drive
from hil.earth import variation_deg
from hil.robot_settings import Radio, Winch
from policies.catalogue import SHIPPED
from policies.files.errors import InputError
from policies.files.polar import read_polar
from policies.files.settings import FilePath, Settings, read_settings
from policies.files.times import read_time
from policies.geodesy import Position
from policies.polar import Polar

STANDARD = Path(__file__).parent / "scenarios"
DEMO_LENGTH_M = 10.0

Seconds = Annotated[float, Field(ge=0, le=1e7)]
Bearing = Annotated[float, Field(ge=0, le=360)]
Permission = Literal["auto", "confirm", "never"]


class Hull(Settings):
    """Of these the pilot is told only the length and the polar."""

    length_m: float = Field(default=DEMO_LENGTH_M, ge=1, le=40)
    polar: FilePath | None = None
    """By default the demo boat's, scaled to the length."""
    performance: float = Field(default=1.0, ge=0.3, le=1.5)
    """Real speed as a share of the polar's."""
    turning: float = Field(default=1.9, ge=0.2, le=4)
    """Nomoto's K': radians turned in a boat length, for each radian of rudder."""
    turning_lag: float = Field(default=0.5, ge=0.15, le=3)
    """Nomoto's T': the boat lengths sailed while a turn builds up."""
    carry: float = Field(default=5.5, ge=0.3, le=10)
    """The boat lengths in which, with no sail, the speed falls by a factor of e."""
    weather_helm_deg: float = Field(default=4, ge=-10, le=15)
    """At 20 degrees of heel."""
    leeway_deg: float = Field(default=4, ge=0, le=12)
    polar_known: bool = True
    """If it is not, the boat file names none."""
    broach_heel_deg: float | None = Field(default=None, ge=10, le=55)
    """The rudder has lost half its grip at this heel, and nobody eases a sheet until then."""
    canvas: float = Field(default=1, ge=0.05, le=10)
    """With `broach_heel_deg`, her sails heel her this many times as hard as reefed ones."""


class Start(Settings):
    lat: float = Field(default=50.6, ge=-80, le=80)
    lon: float = Field(default=-1.9, ge=-180, le=180)
    heading_deg: Bearing = 315
    speed_kn: float | None = Field(default=None, ge=-3, le=30)
    """By default the polar speed."""
    variation_deg: float = Field(default=0, ge=-90, le=90)
    """At a position that is given, the default is the Earth's own."""
    time: str = "2026-06-21T11:00Z"

    @field_validator("time")
    @classmethod
    def _is_a_time(cls, text: str) -> str:
        read_time(text)
        return text

    @model_validator(mode="wrap")
    @classmethod
    def _with_the_earths_variation(cls, given: Any, read: Callable[[Any], Self]) -> Self:
        start = read(given)
        keys = start.model_fields_set
        if "variation_deg" in keys or not keys & {"lat", "lon"}:
            return start
        return start.model_copy(update={"variation_deg": variation_deg(start.position)})

    @property
    def position(self) -> Position:
        return Position(self.lat, self.lon)

    @property
    def utc(self) -> float:
        return read_time(self.time)


class WindChange(Settings):
    at_s: Seconds
    over_s: float = Field(default=10, gt=0)
    veer_deg: float = Field(default=0, ge=-360, le=360)
    gain_kn: float = Field(default=0, ge=-80, le=80)


class Wind(Settings):
    """Over the water."""

    from_deg: Bearing = 0
    speed_kn: float = Field(default=12, ge=0, le=80)
    shift_sd_deg: float = Field(default=4, ge=0, le=30)
    shift_time_s: float = Field(default=180, ge=1)
    gustiness: float = Field(default=0.1, ge=0, le=0.4)
    """The standard deviation of the speed, as a share of it."""
    changes: tuple[WindChange, ...] = ()
    trace: FilePath | None = None
    """A recorded day, whose shifts about its own mean take the place of the modelled ones."""


class Forecast(Settings):
    """The mean wind and the current are this file's, but for errors that the pilot is not told."""

    file: FilePath
    """GRIB."""
    told: bool = True
    """The boat file names it."""
    late_h: float = Field(default=0, ge=-48, le=48)
    stronger: float = Field(default=1, ge=0, le=3)
    veered_deg: float = Field(default=0, ge=-180, le=180)
    tide_late_h: float = Field(default=0, ge=-12, le=12)
    tide_stronger: float = Field(default=1, ge=0, le=3)


class Shoal(Settings):
    """The bottom rises evenly from its rim to its middle, which is placed like a mark."""

    north_m: float = Field(default=0, ge=-1e6, le=1e6)
    east_m: float = Field(default=0, ge=-1e6, le=1e6)
    radius_m: float = Field(default=200, ge=1, le=1e5)
    least_m: float = Field(default=2, ge=0.1, le=1e4)


class Sea(Settings):
    height_m: float = Field(default=0.5, ge=0, le=8)
    """Significant height."""
    period_s: float = Field(default=4.5, ge=1, le=20)
    record: FilePath | None = None
    """A measured sea, in place of the height and the period."""
    record_scale: float = Field(default=1, ge=0.01, le=4)
    current_set_deg: Bearing = 0
    current_kn: float = Field(default=0, ge=0, le=8)
    depth_m: float = Field(default=20, ge=0.1, le=1e4)
    shoals: tuple[Shoal, ...] = ()


class Sensor(Settings):
    hz: float = Field(default=1, ge=0, le=10)
    """0 for a sensor that the boat does not have."""
    delay_s: float = Field(default=0.2, ge=0, le=5)
    noise: float = Field(default=1, ge=0, le=10)
    """As a multiple of an ordinary instrument's."""


class Gps(Sensor):
    sentences: tuple[Literal["RMC", "GGA", "GLL", "VTG", "ZDA"], ...] = ("RMC", "GGA")


class Compass(Sensor):
    hz: float = Field(default=10, ge=0, le=10)
    delay_s: float = Field(default=0.1, ge=0, le=5)
    sentences: tuple[Literal["HDG", "HDM", "HDT", "THS", "ROT"], ...] = ("HDG", "ROT")
    error_deg: float = Field(default=0, ge=-45, le=45)
    deviation_deg: float = Field(default=0, ge=-20, le=20)
    """Added to the error on east, and taken from it on west."""


class Masthead(Sensor):
    hz: float = Field(default=2, ge=0, le=10)
    sentences: tuple[Literal["MWV", "VWR"], ...] = ("MWV",)
    offset_deg: float = Field(default=0, ge=-45, le=45)
    upwash_deg: float = Field(default=0, ge=-20, le=20)
    """How much wider the sails make the angle read when close-hauled."""
    speed: Literal["measured", "empty", "constant"] = "measured"
    """A vane with no cups leaves the field empty, or sends `constant_kn`."""
    constant_kn: float = Field(default=0, ge=0, le=100)


class Log(Sensor):
    sentences: tuple[Literal["VHW"], ...] = ("VHW",)
    scale: float = Field(default=1, ge=0.5, le=1.5)


class Heel(Sensor):
    hz: float = Field(default=0, ge=0, le=10)
    delay_s: float = Field(default=0.1, ge=0, le=5)
    sentences: tuple[Literal["XDR"], ...] = ("XDR",)
    positive: Literal["starboard", "port"] = "starboard"
    """Makers differ."""


class Sounder(Sensor):
    hz: float = Field(default=0, ge=0, le=10)
    sentences: tuple[Literal["DPT", "DBT"], ...] = ("DPT",)


class Battery(Sensor):
    """It is sent only as NMEA 0183."""

    hz: float = Field(default=0, ge=0, le=10)
    volts: float = Field(default=12.6, ge=0, le=100)
    falls_v_h: float = Field(default=0, ge=0, le=1000)


Triple = tuple[float, float, float]


class Imu(Settings):
    """A nine-axis sensor that the pilot reads through Linux's files."""

    hard_iron_ut: Triple = (0, 0, 0)
    """The boat adds this field, along the sensor's axes, in microtesla."""
    soft_iron: float = Field(default=0, ge=0, le=0.3)
    """She also stretches the Earth's field by random shares of about this size."""
    tilt_deg: tuple[float, float] = (0, 0)
    """The sensor is mounted with this much roll and pitch."""
    gyro_bias_deg_s: float = Field(default=0.1, ge=0, le=5)
    self_calibrating: bool = False
    """The boat file says that it needs no levelling or swing."""


class Instruments(Settings):
    format: Literal["nmea0183", "raw", "signalk"] = "nmea0183"
    """`raw` is NMEA 2000 from a Yacht Devices gateway. Only NMEA 0183 is paced by `baud`."""
    baud: int = Field(default=38400, ge=300, le=4_000_000)
    gps: Gps = Gps()
    compass: Compass = Compass()
    wind: Masthead = Masthead()
    log: Log = Log()
    heel: Heel = Heel()
    depth: Sounder = Sounder()
    imu: Imu | None = None
    battery: Battery = Battery()


class Mark(Settings):
    name: str = ""
    north_m: float = Field(default=0, ge=-1e6, le=1e6)
    east_m: float = Field(default=0, ge=-1e6, le=1e6)
    leave_to: Literal["port", "starboard"] | None = None

    @property
    def offset(self) -> complex:
        """From the start."""
        return complex(self.north_m, self.east_m)


class ShipTurn(Settings):
    at_s: Seconds
    to_deg: Bearing
    speed_kn: float | None = Field(default=None, ge=0, le=60)


class Ship(Settings):
    """Another vessel, an aid or a beacon. It starts at an offset from the boat, like a mark."""

    mmsi: int | None = Field(default=None, ge=0, le=999_999_999)
    name: str = Field(default="", max_length=20, pattern=r"^[ -?A-_]*$")
    kind: Literal["class-a", "class-b", "aid", "beacon"] = "class-a"
    north_m: float = Field(default=0, ge=-1e6, le=1e6)
    east_m: float = Field(default=0, ge=-1e6, le=1e6)
    course_deg: Bearing = 0
    speed_kn: float = Field(default=0, ge=0, le=60)
    length_m: float = Field(default=12, ge=0, le=450)
    moored: bool = False
    turns: tuple[ShipTurn, ...] = ()
    silent_from_s: Seconds = 1e7
    silent_for_s: Seconds = 1e7
    lost: float = Field(default=0.05, ge=0, le=1)
    """This share of her reports is never heard."""


class Coast(Settings):
    file: FilePath | None = None
    """GeoJSON."""
    islands: tuple[Annotated[tuple[tuple[float, float], ...], Field(min_length=3)], ...] = ()
    """The corners of each, as metres north and east of the start."""
    clearance_m: float | None = Field(default=None, ge=2, le=20_000)
    corridor_m: float | None = Field(default=None, ge=10, le=1e6)


FaultKind = Literal[
    "gps-silent", "gps-frozen", "gps-jumped",
    "compass-silent", "compass-frozen", "compass-jumped",
    "wind-silent", "wind-frozen", "wind-jumped",
    "log-silent", "log-frozen", "log-jumped",
    "rudder-silent", "rudder-frozen", "rudder-jumped", "rudder-jammed",
    "drive-silent", "drive-rebooted", "drive-overheated", "drive-voltage",
    "line-noise", "host-dead", "host-stalled",
    "compass-drifting", "gyro-reversed", "gyro-scaled",
    "depth-silent", "compass-disturbed",
    "winch-jammed", "winch-slow", "sheet-silent", "radio-silent",
]  # fmt: skip


class Fault(Settings):
    kind: FaultKind
    at_s: Seconds
    for_s: Seconds = 1e7


class Spell(Settings):
    """A time in which the crew motors, or trims badly. The pilot knows only what it is told."""

    at_s: Seconds
    for_s: Seconds = 1e7
    motor_kn: float = Field(default=0, ge=0, le=30)
    """The sails are down, and the engine would give this speed in a calm."""
    trim: float = Field(default=1, ge=0.1, le=1)
    """The sails give this share of their speed."""


class OrderedCourse(Settings):
    """The pilot checks these. They are typed here only so that a file's text is converted."""

    shape: str | None = None
    bearing_deg: float | None = None
    range_m: float | None = None
    laps: int | None = None
    leave_to: str | None = None
    gate: bool | None = None


class CrewOrder(Settings):
    """As for `POST /api/command`, with a time."""

    at_s: Seconds
    command: str
    mode: str | None = None
    degrees: float | None = None
    number: int | None = None
    turn: str | None = None
    mark: Mark | None = None
    on: bool | None = None
    side: str | None = None
    settings: dict[str, float | bool] | None = None
    end: str | None = None
    seconds: float | None = None
    course: OrderedCourse | None = None
    area: tuple[Mark, ...] | None = None
    lane_m: float | None = None
    when: Literal["needs confirming", "cleared", "under way"] | None = None
    """From `at_s` on, the order waits for a manoeuvre that has this status."""
    after_s: Seconds = 0
    """The order then comes this long after the status did."""


class Crew(Settings):
    """The boat file's permissions, and what the crew does in a lockstep run."""

    tack: Permission = "auto"
    gybe: Permission = "auto"
    emergency: bool = False
    resume: bool = False
    steers: bool = False
    """The boat has no drive, and a hand steers by the pilot's advice."""
    orders: tuple[CrewOrder, ...] = (CrewOrder(at_s=5, command="engage", mode="route"),)
    confirms: bool = True
    """A crew that does not confirm gives no answer at all."""
    answer: Literal["confirm", "named", "misnamed", "cancel", "other-way"] = "confirm"
    """A confirmation may name the right turn or the wrong one, or the other one be ordered."""
    answers_after_s: Seconds = 0
    acknowledges_after_s: Seconds | None = None
    """By default alarms are left to sound."""
    ashore: bool = False
    """`autopilot sim` also gives the orders to a real pilot, timed from when it first answers."""


class Scenario(Settings):
    seed: int = 0
    duration_s: Seconds = 3600
    boat: Hull = Hull()
    start: Start = Start()
    wind: Wind = Wind()
    sea: Sea = Sea()
    forecast: Forecast | None = None
    instruments: Instruments = Instruments()
    drive: Drive = Drive()
    winch: Winch | None = None
    radio: Radio = Radio()
    marks: tuple[Mark, ...] = ()
    sails_on: bool = False
    """The voyage goes on after the last mark, until `duration_s`."""
    coast: Coast = Coast()
    ships: tuple[Ship, ...] = ()
    arrival_radius_m: float = Field(default=30, ge=1, le=5000)
    crew: Crew = Crew()
    faults: tuple[Fault, ...] = ()
    spells: tuple[Spell, ...] = ()
    boat_file: dict[str, Any] = Field(default_factory=dict)
    """These further keys go into the boat file."""

    def polar(self) -> Polar:
        if self.boat.polar:
            return read_polar(self.boat.polar)
        demo, froude = (
            read_polar(SHIPPED / "demo.pol"),
            math.sqrt(self.boat.length_m / DEMO_LENGTH_M),
        )
        speeds = tuple(tuple(speed * froude for speed in row) for row in demo.speeds)
        return replace(demo, speeds=speeds)


def load_scenario(name: Path | str) -> Scenario:
    """From a file, or by the name of a standard one."""
    standard = {path.stem: path for path in sorted(STANDARD.glob("*.yaml"))}
    path = Path(name)
    if not path.is_file() and str(name) in standard:
        path = standard[str(name)]
    if not path.exists():
        names = ", ".join(standard)
        raise InputError(name, f"there is no such scenario. Give a file, or one of: {names}.")
    return read_settings(path, "scenario", Scenario)
