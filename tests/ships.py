"""Ships for a scenario, and reports of them as bytes."""

from datetime import datetime

from hil import ais
from hil.scenario import Start
from policies.units import DEGREE, KNOT, vector

NOON = datetime(2026, 6, 21, 12)
MMSI = 235_000_001


def ship(meets, in_s, course_deg, speed_kn=12, **more):
    """She comes to the place `meets`, metres north + i east of the start, at that time."""
    start = meets - vector(course_deg * DEGREE, speed_kn * KNOT * in_s)
    place = {"north_m": start.real, "east_m": start.imag, "course_deg": course_deg % 360}
    return place | {"speed_kn": speed_kn, "name": "NORDIC", "length_m": 60, "lost": 0} | more


def broadcast(place=2000j, course_deg=270, speed_kn=12, **changes):
    course, fix = course_deg * DEGREE, Start().position.moved(place)
    moving = course, speed_kn * KNOT, course
    return ais.Broadcast(MMSI, "class-a", fix, *moving, 0, "NORDIC", 70, 120, 20, 90)._replace(
        **changes
    )


def sighting(*place, codec=ais, **changes):
    return codec.ais_position(NOON, broadcast(*place, **changes))


def particulars(codec=ais, **changes):
    return codec.ais_particulars(NOON, broadcast(**changes))
