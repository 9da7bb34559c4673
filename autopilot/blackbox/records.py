"""The recording format: gzipped JSON lines, a header and then one line for each tick.

Bytes are stored as Latin-1 text, so `zcat` shows the sentences as they came.
"""

import base64
import json
from dataclasses import asdict
from typing import Any, NamedTuple, cast

from autopilot.blackbox.checkpoint import code_digest, freeze
from autopilot.config.boat import Boat, BoatFile
from autopilot.config.marks import Mark
from autopilot.estimation.calibration.stored import Calibration
from autopilot.frame.codes import Code
from autopilot.hosts.supplied import Supplies
from autopilot.messages import Choices, Inbox, Memory, Mishap, MishapCode, News, Order
from autopilot.pilot import Pilot
from policies.catalogue import Climate, LoadedPolicies
from policies.coastal.leg import Leg, SolvedLeg
from policies.geodesy import Position
from policies.polar import WIDEST_LIMITS, Polar
from policies.routing.passage import PassagePlan

FORMAT = "sail-autopilot recording"
VERSION = 1
SUFFIX = ".jsonl.gz"

Record = dict[str, Any]


class Header(NamedTuple):
    """The first line of a recording, which holds all that is needed to rebuild the pilot."""

    boat: Boat
    memory: Memory
    calibration: Calibration | None
    choices: Choices
    from_start: bool
    """Whether the file's first tick is also the pilot's first."""
    checkpoint: bytes | None
    """The frozen pilot. It is None if the file needs none, or if other code wrote it."""
    same_code: bool = True


def to_line(record: Record) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def boat_record(boat: Boat) -> Record:
    return {
        "settings": boat.settings.model_dump(mode="json"),
        "polar": asdict(boat.polar),
        "route": [[mark.name, *mark.position, mark.leave_to, mark.distance] for mark in boat.route],
    }


def header_record(pilot: Pilot, boat: Record, from_start: bool) -> Record:
    calibration = pilot.given_calibration if from_start else pilot.calibration()
    return {
        "format": FORMAT,
        "version": VERSION,
        "code": code_digest(),
        "boat": boat,
        "memory": pilot.memory().model_dump(),
        "calibration": calibration and calibration.model_dump(),
        "choices": pilot.choices().model_dump(),
        "checkpoint": None if from_start else base64.b64encode(freeze(pilot)).decode(),
    }


def read_header(record: Record) -> Header:
    stored, polar, checkpoint = record["boat"], record["boat"]["polar"], record["checkpoint"]
    boat = Boat(
        BoatFile.model_validate(stored["settings"]),
        Polar(
            tuple(map(float, polar["angles"])),
            tuple(map(float, polar["wind_speeds"])),
            tuple(tuple(map(float, row)) for row in polar["speeds"]),
        ).within(*polar.get("limits", WIDEST_LIMITS)),
        tuple(_read_mark(*mark) for mark in stored["route"]),
    )
    same_code = record["code"] == code_digest()
    memory = Memory.model_validate(record["memory"])
    learnt = record.get("calibration")
    calibration = Calibration.model_validate(learnt) if learnt else None
    choices = Choices.model_validate(record.get("choices", {}))
    frozen = base64.b64decode(checkpoint) if checkpoint and same_code else None
    return Header(boat, memory, calibration, choices, not checkpoint, frozen, same_code)


def tick_record(inbox: Inbox, rudder: float | None) -> Record:
    """Makes the record of one tick, leaving out whatever is empty."""
    record = {
        "t": inbox.t,
        "inputs": [data.decode("latin-1") for data in inbox.from_inputs],
        "drive": inbox.from_drive.decode("latin-1") or None,
        "sheet": inbox.from_sheet.decode("latin-1") or None,
        "orders": [order.model_dump(exclude_none=True) for order in inbox.orders] or None,
        "news": [_news_record(news) for news in inbox.news] or None,
        "after_gap": inbox.after_gap or None,
        "rudder": None if rudder is None else round(rudder, 6),
    }
    return {key: value for key, value in record.items() if value is not None}


def read_tick(record: Record, supply: Supplies | None) -> tuple[Inbox, float | None]:
    """Gives the core's inbox in one tick, and its rudder order. With no supply there is no news."""
    inbox = Inbox(
        float(record["t"]),
        [text.encode("latin-1") for text in record["inputs"]],
        record.get("drive", "").encode("latin-1"),
        [Order.model_validate(order) for order in record.get("orders", ())],
        [_read_news(news, supply) for news in record.get("news", ())] if supply else [],
        record.get("after_gap", False),
        record.get("sheet", "").encode("latin-1"),
    )
    return inbox, float(record["rudder"]) if "rudder" in record else None


def _read_mark(name: str, lat: float, lon: float, side: Any = None, distance: float = 0) -> Mark:
    return Mark(str(name), Position(float(lat), float(lon)), side, float(distance))


def _news_record(news: News) -> Record:
    if isinstance(news, Mishap):
        return asdict(news)
    if isinstance(news, SolvedLeg):
        return {"leg": news.leg, "failure": news.failure}
    if isinstance(news, PassagePlan):
        return {"passage": news.record()}
    return {"policies": list(news.policies), "damage": news.damage}


def _read_news(record: Record, supply: Supplies) -> News:
    if "code" in record:
        return Mishap(cast(MishapCode, Code(record["code"]).value), str(record["detail"]))
    if "leg" in record:
        leg, failure = Leg.from_lists(record["leg"]), str(record["failure"])
        return SolvedLeg(leg, None, failure) if failure else supply.legs(leg)
    if "passage" in record:
        return PassagePlan.from_record(record["passage"])
    climates = [Climate.from_list(climate) for climate in record["policies"]]
    return LoadedPolicies(
        {climate: supply.policies(climate) for climate in climates}, (), tuple(record["damage"])
    )
