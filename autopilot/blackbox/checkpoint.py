"""The whole state of a running pilot, so that a recording can start in the middle of a voyage.

A checkpoint is a pickle, and recordings get passed around, so loading one admits only the core's
own classes, which do no I/O, and the few that they are built from. Only the code that wrote it can
use it. Any other release replays the same recording from a cold start.
"""

import hashlib
import io
import pickle
from enum import Enum
from functools import cache
from pathlib import Path
from typing import Any

import filterpy

import policies
from autopilot.config.boat import Boat
from autopilot.hosts.supplied import Supplies
from autopilot.pilot import Pilot
from policies.catalogue import Climate
from policies.coastal.leg import Leg

_STAGES = (
    *("avoidance", "control", "drives", "estimation", "frame", "guidance", "inputs"),
    *("manoeuvres", "navigation", "nmea", "nmea2000", "racing", "readout", "supervisor"),
    "traffic",
)
_HOSTS = ("cli", "daemon", "debrief", "dockside", "hosts", "imu", "jobs", "replay", "report", "web")
"""The core imports none of these. All else, a new package too, may shape a checkpoint."""
_OWN_MODULES = (
    *(f"autopilot.{stage}." for stage in _STAGES),
    *(f"autopilot.{name}." for name in ("pilot", "orders", "engaging", "messages", "config")),
    *(
        f"policies.{name}."
        for name in (
            "catalogue",
            "coastal.leg",
            "interface",
            "geodesy",
            "laylines",
            "outlook",
            "polar",
            "polar_fit",
            "routing.itinerary",
            "routing.passage",
        )
    ),
    "policies.learning.learned.",
)
_BORROWED = {
    "builtins": {"complex", "list"},
    "collections": {"Counter", "defaultdict", "deque"},
    "datetime": {"date"},
    "filterpy.kalman.kalman_filter": {"KalmanFilter"},
    "numpy": {"dtype", "ndarray", "reciprocal"},
    "numpy._core._multiarray_umath": {"reciprocal"},
    "numpy._core.multiarray": {"_reconstruct", "scalar"},
    "numpy.linalg": {"inv"},
}


@cache
def code_digest() -> str:
    """Names the source of the core and of all that it is built from, its filters included."""
    digest = hashlib.sha256(filterpy.__version__.encode())
    own = Path(__file__).parents[1]
    for root in (own, Path(policies.__path__[0])):
        for file in sorted(root.rglob("*.py")):
            name = file.relative_to(root)
            if root is not own or name.parts[0] not in _HOSTS:
                digest.update(b"%b\0%b\0" % (name.as_posix().encode(), file.read_bytes()))
    return digest.hexdigest()[:12]


def freeze(pilot: Pilot) -> bytes:
    """The boat and the policies are left out, and named instead."""
    names: dict[int, object] = {id(part): name for name, part in _parts(pilot.boat).items()}
    names |= {id(policy): tuple(climate) for climate, policy in pilot.policies().items()}
    names |= {id(solved.policy): solved.leg for solved in pilot.solved_legs()}

    class Freezer(pickle.Pickler):
        def persistent_id(self, thing: object) -> object:
            return names.get(id(thing))

        def reducer_override(self, thing: object) -> Any:
            # Python 3.11.2, which Raspberry Pi OS has, would name `getattr` for these.
            return (type(thing), (thing.value,)) if isinstance(thing, Enum) else NotImplemented

    frozen = io.BytesIO()
    Freezer(frozen, protocol=4).dump(pilot)
    return frozen.getvalue()


def thaw(frozen: bytes, boat: Boat, supply: Supplies) -> Pilot:
    """Raises ValueError."""
    solved = cache(lambda leg: supply.legs(leg))

    class Thawer(pickle.Unpickler):
        def persistent_load(self, name: Any) -> object:
            if isinstance(name, Leg):
                return solved(name).policy
            return _parts(boat)[name] if isinstance(name, str) else supply.policies(Climate(*name))

        def find_class(self, module: str, name: str) -> Any:
            if name in _BORROWED.get(module, ()):
                return super().find_class(module, name)
            if f"{module}.".startswith(_OWN_MODULES) and name.isidentifier():
                found = super().find_class(module, name)
                if isinstance(found, type) and found.__module__ == module:
                    return found
            raise ValueError(f"{module}.{name} is no part of a pilot")

    try:
        pilot = Thawer(io.BytesIO(frozen)).load()
    except Exception as error:
        raise ValueError(str(error)) from None
    if not isinstance(pilot, Pilot):
        raise ValueError("it holds no pilot")
    return pilot


def _parts(boat: Boat) -> dict[str, object]:
    settings = boat.settings
    parts = {"boat": boat, "polar": boat.polar, "route": boat.route, "settings": settings}
    charts = {"charts": boat.charts, "shore": boat.charts and boat.charts.shore}
    learned = {"learned": boat.learned, "network": boat.learned and boat.learned.network}
    named = parts | charts | learned | {"drive": settings.drive}
    return {name: part for name, part in named.items() if part}
