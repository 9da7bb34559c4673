"""Packs a solved leg as bytes, without pickle, to send from the solver's process to the pilot's.

A line of JSON is followed by the arrays as they lie in memory. The pilot reads them in place, since
a leg can be 10 MB.
"""

import json
import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from policies.coastal.chart import ChartPolicy
from policies.coastal.leg import Air, Leg, SolvedLeg
from policies.coastal.problem import ChartProblem, Controls, Wardrobe
from policies.coastal.sheet import Sheet
from policies.coastal.shifts import WindModel
from policies.coastal.turning import TurningPolicy, TurningProblem
from policies.geodesy import Position
from policies.polar import Polar, SpeedCurve

_ALIGNED = 16
_PARTS = (
    *(SolvedLeg, Leg, Air, Position, Sheet, Polar, SpeedCurve, complex),
    *(ChartPolicy, ChartProblem, Controls, Wardrobe, WindModel, TurningPolicy, TurningProblem),
)
_BY_NAME: dict[str, Any] = {part.__name__: part for part in _PARTS}


def pack(solved: SolvedLeg) -> bytes:
    body = bytearray()

    def plain(thing: Any) -> Any:
        if isinstance(thing, np.ndarray):
            body.extend(bytes(-len(body) % _ALIGNED))
            where = [thing.shape, thing.dtype.str, len(body)]
            body.extend(thing.tobytes())
            return {"array": where}
        if isinstance(thing, complex):
            return {"complex": [thing.real, thing.imag]}
        if is_dataclass(thing):
            return {type(thing).__name__: [plain(getattr(thing, f.name)) for f in fields(thing)]}
        if isinstance(thing, tuple | list):
            parts = [plain(part) for part in thing]
            return {type(thing).__name__: parts} if type(thing) in _PARTS else parts
        return thing.item() if isinstance(thing, np.generic) else thing

    header = json.dumps(plain(solved)).encode()
    return header + b" " * (-(len(header) + 1) % _ALIGNED) + b"\n" + body


def unpack(packed: bytes) -> SolvedLeg:
    """The arrays are views of `packed`, and cannot be written to. Raises ValueError."""
    body = packed.index(b"\n") + 1

    def made(plain: Any) -> Any:
        if isinstance(plain, list):
            return tuple(map(made, plain))
        if not isinstance(plain, dict):
            return plain
        [(name, parts)] = plain.items()
        if name != "array":
            return _BY_NAME[name](*made(parts))
        shape, kind, offset = parts
        return np.frombuffer(packed, kind, math.prod(shape), body + offset).reshape(shape)

    solved: SolvedLeg = made(json.loads(packed[:body]))
    return solved
