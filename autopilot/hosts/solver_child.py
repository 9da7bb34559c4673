"""The child process that solves for the daemon. `jobs/client.py` gives the protocol."""

import json
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from autopilot.config.boat import Boat, load_boat
from autopilot.hosts.routing import plan_passage
from autopilot.hosts.supply import solve_leg, solve_policies
from policies import kernel_folders
from policies.catalogue import Climate
from policies.coastal.leg import Leg
from policies.files.errors import InputError
from policies.files.leg_file import pack
from policies.routing.passage import PassageRequest


def _compile(boat: Boat, _: None) -> bytes:
    from policies.solvers.legs import compile_solvers

    compile_solvers(boat.polar)
    return b""


def _leg(boat: Boat, record: Any) -> bytes:
    return pack(solve_leg(boat, Leg.from_lists(record)))


def _passage(boat: Boat, record: Any) -> bytes:
    return json.dumps(plan_passage(boat, PassageRequest.from_record(record)).record()).encode()


def _policies(boat: Boat, record: Any) -> bytes:
    """The answer is empty. Policies are saved as files, so that they outlast a restart."""
    climates, into = [Climate.from_list(each) for each in record["climates"]], Path(record["into"])
    list(solve_policies(boat, boat.catalogue.load(climates, [into]).missing, into))
    return b""


JOBS: dict[str, Callable[[Boat, Any], bytes]] = {
    "compile": _compile,
    "leg": _leg,
    "passage": _passage,
    "policies": _policies,
}
"""For each kind of job, this turns its record into its answer."""


def serve(boat_file: Path, requests: Iterable[str], answers: BinaryIO) -> None:
    """Answers each request in turn. One that is a bare list is the record of a leg."""

    @cache
    def boat() -> Boat:
        loaded = load_boat(boat_file)
        kernel_folders.keep_in(loaded.settings.state_dir)
        return loaded

    for request in map(json.loads, requests):
        job = request if isinstance(request, dict) else {"kind": "leg", "record": request}
        try:
            answer = JOBS[job["kind"]](boat(), job["record"])
            size = len(answer)
        except Exception as error:
            reason = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            answer = str(reason).encode(errors="replace")
            size = -len(answer)
        answers.write(b"%d\n%b" % (size, answer))
        answers.flush()
