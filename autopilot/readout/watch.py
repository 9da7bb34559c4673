"""The part of the state for the crew on watch: the engine, the settings and any casualty."""

import cmath
from functools import lru_cache

from autopilot.config.preferences import Preferences
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Casualty
from autopilot.frame.tick import Frame
from autopilot.readout.units import State, bearing, place

ASKS_MOTORING = "The boat is going faster than her sails could drive her. Is she motoring?"
NO_DEPTH = "There is no depth (DPT or DBT), so the shallow-water alarm cannot sound."


def describe_watch(frame: Frame) -> State:
    estimate, status = frame.estimate, frame.status
    ends, casualty = status.watch_ends, status.casualty
    return {
        "motoring": status.motoring,
        "asks_motoring": _asks_motoring(frame),
        "depth_m": None if estimate.depth is None else round(estimate.depth, 1),
        "watch_s": None if ends is None else max(round(ends - estimate.t), 0),
        "man_overboard": casualty and _casualty(casualty, estimate),
        "settings": {**_settings(status.preferences)},
    }


def watch_notices(frame: Frame) -> list[str]:
    deaf = bool(frame.status.preferences.shallow_m) and frame.estimate.depth is None
    return [ASKS_MOTORING] * _asks_motoring(frame) + [NO_DEPTH] * deaf


def _asks_motoring(frame: Frame) -> bool:
    return frame.estimate.too_fast and not (frame.status.motoring or frame.status.sails_vouched)


@lru_cache(maxsize=1)
def _settings(preferences: Preferences) -> State:
    return preferences.model_dump()


def _casualty(casualty: Casualty, estimate: Estimate) -> State:
    since, marked, now, earlier = casualty
    away = estimate.position.toward(now) if estimate.position and now else None
    return {
        "age_s": None if since is None else round(estimate.t - since),
        "marked": marked and place(marked),
        "earlier": earlier and place(earlier),
        "lat": round(now.lat, 6) if now else None,
        "lon": round(now.lon, 6) if now else None,
        "range_m": None if away is None else round(abs(away)),
        "bearing_deg": bearing(None if away is None else cmath.phase(away)),
    }
