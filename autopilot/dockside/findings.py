"""What the surveys of the inputs mean for the pilot."""

from collections.abc import Iterator, Sequence

from autopilot.config.boat import BoatFile
from autopilot.config.links import Gateway, Input
from autopilot.dockside.survey import Survey
from autopilot.nmea2000 import ngt1

SLOW_COMPASS_HZ = 3.0
NOISY = 0.05
"""A line is reported as noisy when more than this share of its sentences are damaged."""
FULL = 0.85
"""A serial line is reported as full when it carries more than this share of its capacity."""

_COSTS = {
    "position": "No GPS fix (RMC, GGA or GLL): there is no route mode, and current is not known.",
    "wind": "No wind (MWV or VWR): there is only heading mode, or a route under motor.",
    "heading": "No compass (HDG, HDM or HDT): it must steer by GPS course, which lags and fails at"
    " low speed. Current and wave yaw are not known.",
    "speed": "No speed log (VHW): speed comes from GPS, and current is known only after a turn.",
    "rate_of_turn": "No gyro (ROT): steering in waves is a little less exact.",
    "heel": "No heel (XDR): the wind is a little noisier when the boat rolls.",
}


def problems(given: Input, found: Survey) -> Iterator[str]:
    """Yields whatever keeps this input from working with the boat file's settings."""
    if found.trouble:
        yield found.trouble
    elif not found.received:
        yield f"Nothing comes from {found.port}. Check that the instruments are on, and the wiring."
    elif not given.gateway and (gateway := _gateway(found)):
        yield f"{found.port} has a gateway that must be started. Set `gateway: {gateway}`."
    elif not found.legible:
        known = "NMEA 0183, NMEA 2000 or Signal K"
        yield f"What comes from {found.port} is not {known}. {_what_instead(found)}"
    elif found.baud not in (None, given.baud):
        yield f"{found.port} talks at {found.baud} baud. Set `baud: {found.baud}`."
    if found.unsealed > 1:
        yield f"Some sentences on {found.port} have no checksum. Set `checksums: optional`."


def nothing_to_steer_by(surveys: Sequence[Survey]) -> Iterator[str]:
    names = {name for found in surveys for _, name in found.readings}
    if not names & {"heading", "course", "wind", "wind_angle", "true_wind"}:
        yield "No heading, GPS course or wind is heard, so there is nothing to steer by."


def shortcomings(settings: BoatFile, surveys: Sequence[Survey]) -> Iterator[str]:
    """Yields what is missing or weak but not essential, and what each lack costs."""
    yield from weak_instruments(settings, surveys)
    if not (settings.route or settings.marks or settings.follow_plotter):
        yield "No `route`, `marks` or `follow_plotter`: lay a course or load a route on the page."
    if not settings.drive:
        yield "No `drive`: the pilot only advises."


def weak_instruments(settings: BoatFile, surveys: Sequence[Survey]) -> Iterator[str]:
    rates: dict[str, float] = {}
    for found in surveys:
        for (_, name), count in found.readings.items():
            rates[name] = max(rates.get(name, 0.0), count / found.seconds)
        if (damaged := found.skipped.total() - found.unsealed) > 1 + NOISY * found.heard.total():
            yield f"{damaged} sentences on {found.port} were damaged. Check its cable and ground."
        if found.baud and found.received * 10 > FULL * found.baud * found.seconds:
            yield f"{found.port} is full, so readings come late. Raise its baud rate or send less."
    if "true_wind" in rates and "wind" not in rates:
        rates["wind"] = rates["true_wind"]
        yield "Only true wind is sent: the vane cannot be calibrated, and no wind is sent on."
    if "wind_angle" in rates and "wind" not in rates:
        rates["wind"] = rates["wind_angle"]
        yield "The wind has no speed: it is inferred from how she sails, and no wind is sent on."
    own = ("heading", "rate_of_turn", "heel") if settings.imu else ()
    yield from (cost for name, cost in _COSTS.items() if name not in (*rates, *own))
    if settings.alarms.shallow_m and "depth" not in rates:
        yield "No depth (DPT or DBT): the shallow-water alarm cannot sound."
    if "position" in rates and "course" not in rates:
        yield "No GPS course (RMC or VTG): current is learnt slowly, and the compass has no spare."
    if 0 < (compass := rates.get("heading", 0)) < SLOW_COMPASS_HZ:
        yield f"The compass reports {compass:.1f} times a second. With 10 it steers better."
    if settings.traffic.keep_clear and "traffic" not in rates:
        yield "No ship is heard (VDM): if some are in range, check the AIS receiver."
    if settings.follow_plotter and "waypoint" not in rates:
        yield "No waypoint (RMB): make one active on the plotter, and turn its NMEA output on."


def _gateway(found: Survey) -> Gateway | None:
    """Names a gateway that needs starting. One that another program has started does not."""
    if found.baud and any(start in found.opening for start in (ngt1.RECEIVED, ngt1.STATUS)):
        return "ngt-1"
    return "ikonvert" if b"$PDGY," in found.opening and not found.readings else None


def _what_instead(found: Survey) -> str:
    if b'"class":' in found.opening:
        return "It is gpsd, so write the port as gpsd://HOST."
    if b'{"' in found.opening:
        return "It is JSON. For Signal K, write the port as signalk://HOST."
    if found.baud:
        return "Its two wires may be crossed."
    if found.skipped["bad checksum"]:
        return "Its checksums are wrong."
    return "Check the port's number, and what the gateway is set to send."
