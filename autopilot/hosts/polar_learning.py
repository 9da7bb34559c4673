"""Learns a polar from logs, with the very code that learns it under way."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from autopilot.blackbox.playback import instruments_alone, is_recording
from autopilot.config.boat import Boat
from autopilot.config.links import Input
from autopilot.daemon.lock import locked
from autopilot.daemon.saved import CalibrationFile, ChoicesFile
from autopilot.estimation.calibration.polar import PolarLearner
from autopilot.estimation.calibration.stored import Calibration
from autopilot.frame.knowledge import Performance
from autopilot.messages import Choices
from autopilot.pilot import Pilot
from autopilot.replay.files import read_sentences
from autopilot.replay.player import play
from autopilot.replay.timeline import Timeline
from autopilot.supervisor.crew_settings import CrewSettings
from policies.files.errors import InputError


def saved_calibration(boat: Boat) -> Calibration | None:
    """Reads it without putting a damaged file aside, which is for the pilot to do."""
    with closing(CalibrationFile(boat.settings.state_dir)) as file:
        return file.read()


def saved_choices(boat: Boat) -> Choices | None:
    with closing(ChoicesFile(boat.settings.state_dir)) as file:
        return file.read()


def polar_in_use(
    boat: Boat, calibration: Calibration | None, choices: Choices | None, learn: bool
) -> Performance:
    """Gives the polar that the pilot would sail by. With `learn`, as if it had been asked to."""
    settings = CrewSettings(boat.settings.preferences, choices or Choices())
    settings.set({"learn_polar": True} if learn else {})
    learner = PolarLearner(
        boat.polar, bool(boat.settings.polar), calibration.polar if calibration else None
    )
    learner.prefer(settings.preferences)
    return learner.performance


def learn_from(
    logs: Sequence[Path], boat: Boat, calibration: Calibration | None, say: Callable[[str], None]
) -> Calibration:
    """Goes through the logs in turn, adding to what was known. Raises InputError."""
    changes = {
        "drive": None,
        "inputs": (Input(port="log", checksums="optional"),),
        "outputs": (),
        "follow_plotter": False,
        "learn": boat.settings.learn.model_copy(update={"polar": True}),
    }
    boat = replace(boat, settings=boat.settings.model_copy(update=changes), route=(), charts=None)
    for log in logs:
        before, pilot = _stretches(calibration), Pilot(boat, None, calibration)
        if is_recording(log):
            for inbox in instruments_alone(log):
                pilot.tick(inbox)
        else:
            for _ in play(Timeline().place(read_sentences(log, say)), pilot, None):
                pass
        calibration = pilot.calibration()
        if _stretches(calibration) == before:
            say(f"{log}: it has no steady sailing, with wind, speed and heading, to learn from.")
    if calibration is None or calibration.polar is None:
        raise InputError(logs[-1], "there is nothing to learn a polar from. Give a log of sailing.")
    return calibration


def save_polar(boat: Boat, learnt: Calibration, say: Callable[[str], None]) -> None:
    """Changes only the polar in the boat's calibration. Raises InputError if a pilot is running."""
    folder = boat.settings.state_dir
    with locked(folder, say), closing(CalibrationFile(folder)) as file:
        kept = file.read() or Pilot(boat).calibration()
        file.write(kept.model_copy(update={"polar": learnt.polar}))


def _stretches(calibration: Calibration | None) -> int:
    return calibration.polar.seen if calibration and calibration.polar else 0
