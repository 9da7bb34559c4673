"""The part of the state for an uncrewed boat: her sheet, her station and her battery."""

from autopilot.config.boat import BoatFile
from autopilot.frame.tick import Frame
from autopilot.readout.units import State, degrees, place

VANE_ONLY = (
    "The wind has no speed, or one that never changes, so it is inferred from how she sails."
    " If she has only a vane, set `anemometer: false`."
)
NO_VOLTS = "There is no battery voltage, so the low-battery action cannot be taken."
TAKEN_OVER = "The boat has been taken over by hand."
FIRST_VOLTS_S = 10.0


def describe_uncrewed(frame: Frame, settings: BoatFile) -> State:
    trim, station, sheet = frame.controls.trim, frame.vetted.demand.station, None
    if settings.sheet:
        sheet = {"angle_deg": trim and degrees(trim.angle), "aim": trim and str(trim.aim)}
    return {
        "sheet": sheet,
        "station": station
        and {
            **place(station.place),
            "radius_m": station.radius,
            "range_m": None if station.distance is None else round(station.distance, 1),
        },
        "wind_inferred": frame.estimate.wind_inferred,
        "battery_v": _volts(frame),
    }


def uncrewed_notices(frame: Frame, settings: BoatFile) -> list[str]:
    estimate, notices = frame.estimate, [TAKEN_OVER] if frame.status.sticks else []
    if estimate.wind_inferred and settings.anemometer is None:
        notices.append(VANE_ONLY)
    if settings.failsafe.low_battery and estimate.t > FIRST_VOLTS_S and _volts(frame) is None:
        notices.append(NO_VOLTS)
    return notices


def _volts(frame: Frame) -> float | None:
    return frame.drive.volts if frame.estimate.volts is None else frame.estimate.volts
