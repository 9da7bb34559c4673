"""Packs a solved leg as bytes, without pickle, to send from the solver's process to the pilot's."""

import io
import json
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

_PARTS = (
    *(SolvedLeg, Leg, Air, Position, Sheet, Polar, SpeedCurve, complex),
    *(ChartPolicy, ChartProblem, Controls, Wardrobe, WindModel, TurningPolicy, TurningProblem),
)
_BY_NAME: dict[str, Any] = {part.__name__: part for part in _PARTS}


def pack(solved: SolvedLeg) -> bytes:
    arrays: list[Any] = []

    def plain(thing: Any) -> Any:
        if isinstance(thing, np.ndarray):
            arrays.append(thing)
            return {"array": len(arrays)}
        if isinstance(thing, complex):
            return {"complex": [thing.real, thing.imag]}
        if is_dataclass(thing):
            return {type(thing).__name__: [plain(getattr(thing, f.name)) for f in fields(thing)]}
        if isinstance(thing, tuple | list):
            parts = [plain(part) for part in thing]
            return {type(thing).__name__: parts} if type(thing) in _PARTS else parts
        return thing.item() if isinstance(thing, np.generic) else thing

    header, packed = json.dumps(plain(solved)).encode(), io.BytesIO()
    np.savez(packed, np.frombuffer(header, np.uint8), *arrays)
    return packed.getvalue()


def unpack(packed: bytes) -> SolvedLeg:
    with np.load(io.BytesIO(packed), allow_pickle=False) as archive:

        def made(plain: Any) -> Any:
            if isinstance(plain, list):
                return tuple(map(made, plain))
            if not isinstance(plain, dict):
                return plain
            [(name, parts)] = plain.items()
            return archive[f"arr_{parts}"] if name == "array" else _BY_NAME[name](*made(parts))

        solved: SolvedLeg = made(json.loads(archive["arr_0"].tobytes()))
        return solved
