"""Measures false shifts and dead reckoning on real logs.

python -m benchmarks.logs LOG...

The yardstick for each is the plain formula on the raw readings, which shares only the decoder.
"""

import cmath
from collections.abc import Iterator
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from numpy.typing import NDArray

from autopilot import Pilot, load_boat
from autopilot.estimation.variation import MagneticVariation
from autopilot.frame import readings as nmea
from autopilot.inputs.reader import InputReader
from autopilot.replay.files import read_sentences
from autopilot.replay.player import each_second, play
from autopilot.replay.timeline import Burst, Timeline
from policies.catalogue import SHIPPED
from policies.geodesy import Position
from policies.units import DEGREE, vector

NEAR_S = 15
"""The wind on each side of a tack is a mean that begins this long from it."""
FAR_S = 45
"""That mean ends this long from the tack."""
FIRST_FEW = 3
WIDEST = 135 * DEGREE
HIDDEN_S = 120
HIDE_EVERY_S = 300
HIDE_FROM_S = 600
GPS_SENTENCES = ("RMC", "GGA", "GLL", "VTG")

Series = NDArray[np.complex128]


class Raw(NamedTuple):
    """One value a second."""

    ahead: Series
    speed: Series
    apparent: Series
    fixes: list[Position | None]


def one_by_one(log: Path) -> list[Burst]:
    """Each sentence as a burst of its own."""
    return [
        Burst(t + span * index / len(sentences), 0.0, [sentence], after_gap and not index)
        for t, span, sentences, after_gap in Timeline().place(read_sentences(log))
        for index, sentence in enumerate(sentences)
    ]


def read_raw(arrivals: list[Burst]) -> Raw:
    listener, variation = InputReader(), MagneticVariation()
    rows: list[tuple[complex, complex, complex]] = []
    fixes: list[Position | None] = []
    ahead = speed = apparent = 0j
    fix = None
    for t, _, (sentence,), _ in arrivals:
        while len(rows) < t:
            rows.append((ahead, speed, apparent))
            fixes.append(fix)
        for reading in listener.listen(t, [sentence.encode("latin-1") + b"\n"]):
            match reading:
                case nmea.Heading(bearing, magnetic):
                    ahead = vector(bearing + magnetic * (variation.east or 0.0), 1.0)
                case nmea.WaterSpeed():
                    speed = reading.speed
                case nmea.WindReading(angle, strength, True):
                    apparent = vector(angle, strength)
                case nmea.Variation():
                    variation.tell(t, reading)
                case nmea.Fix(position):
                    variation.locate(t, fix := position, None)
    headings, speeds, winds = np.array(rows).T
    return Raw(headings, speeds, winds, fixes)


def tacks(raw: Raw) -> Iterator[tuple[int, int]]:
    """The second and the new side of each tack, if the boat stays on each side for long enough."""
    angle, last = np.angle(raw.apparent - raw.speed), -FAR_S
    for t in np.flatnonzero(np.diff(np.sign(angle))).tolist():
        if FAR_S <= t < len(angle) - FAR_S and t - last > FAR_S and abs(angle[t]) < np.pi / 2:
            side = int(np.sign(angle[t + NEAR_S]))
            sailed = side * np.r_[-angle[t - FAR_S : t - NEAR_S], angle[t + NEAR_S : t + FAR_S]]
            if np.all((sailed > 0) & (sailed < WIDEST)):
                last = t
                yield t, side


def false_shifts(raw: Raw, wind: Series) -> list[float]:
    """The step in each tack, in degrees, signed so that an angle that reads wide is positive."""
    steps = [
        side * cmath.phase(wind[t + NEAR_S : t + FAR_S].sum() / wind[t - FAR_S : t - NEAR_S].sum())
        for t, side in tacks(raw)
    ]
    return [step / DEGREE for step in steps[FIRST_FEW:]]


def states(arrivals: list[Burst]) -> dict[int, dict[str, float]]:
    pilot = Pilot(load_boat(SHIPPED / "demo.yaml"))
    return {int(state["t"]): state for state in each_second(play(arrivals, pilot, None))}


def shifts(log: Path) -> tuple[list[float], list[float]]:
    arrivals = one_by_one(log)
    raw, seen = read_raw(arrivals), states(arrivals)
    directions = [seen.get(t, {}).get("twd_deg") for t in range(len(raw.fixes))]
    estimated = np.array([0j if each is None else vector(each * DEGREE, 1) for each in directions])
    plain = np.exp(1j * np.angle((raw.apparent - raw.speed) * raw.ahead))
    return false_shifts(raw, plain), false_shifts(raw, estimated)


def reckoning(log: Path) -> tuple[list[float], list[float]]:
    """The error in metres at the end of each spell without GPS."""
    arrivals = one_by_one(log)
    raw = read_raw(arrivals)
    shown = [
        arrival
        for arrival in arrivals
        if arrival.sentences[0][3:6] not in GPS_SENTENCES
        or arrival.t < HIDE_FROM_S
        or (arrival.t - HIDE_FROM_S) % HIDE_EVERY_S > HIDDEN_S
    ]
    seen, plain, estimated = states(shown), [], []
    for start in range(HIDE_FROM_S, len(raw.fixes) - HIDDEN_S, HIDE_EVERY_S):
        end = start + HIDDEN_S
        first, last, state = raw.fixes[start], raw.fixes[end], seen.get(end)
        if first and last and state and state["lat"] is not None:
            run = (raw.ahead * raw.speed)[start:end].sum()
            plain.append(abs(first.offset_to(last) - run))
            estimated.append(abs(last.offset_to(Position(state["lat"], state["lon"]))))
    return plain, estimated


@click.command()
@click.argument("logs", type=Path, nargs=-1, required=True)
def main(logs: tuple[Path, ...]) -> None:
    names = [*(log.name for log in logs), "together"]
    with Pool() as pool:
        for measure, title, average in (
            (shifts, f"Mean false shift in degrees, after the first {FIRST_FEW} tacks", np.mean),
            (reckoning, f"Median error in metres after {HIDDEN_S} s without GPS", np.median),
        ):
            results = pool.map(measure, logs)
            together = [[value for each in results for value in each[which]] for which in (0, 1)]
            print(title)
            for name, (plain, pilot) in zip(names, [*results, together], strict=True):
                if plain:
                    figures = f"plain {average(plain):6.1f}, pilot {average(pilot):6.1f}"
                    spread = f"sd {np.std(plain):.1f} and {np.std(pilot):.1f}"
                    print(f"  {name:32} {figures}, of {len(plain)}; {spread}", flush=True)


if __name__ == "__main__":
    main()
