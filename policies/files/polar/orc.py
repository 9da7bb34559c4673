"""Turns ORC's JSON, from orc-data or ORC's own database, into the rows of a certificate's table."""

import json
from pathlib import Path
from typing import Any

from policies.files.errors import InputError
from policies.files.polar.rows import Row

_LABELS = ("beat angle", "beat VMG", "run angle", "run VMG")


def orc_rows(text: str, path: Path) -> list[Row]:
    try:
        boats = json.loads(text)
        boats = boats.get("rms", [boats]) if isinstance(boats, dict) else boats
        if len(boats) != 1:
            raise InputError(path, f"it holds {len(boats)} boats. Give a file with one.")
        rows = [[str(cell) for cell in (label, *cells)] for label, cells in _table(boats[0])]
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON ({error.msg}). Fetch it again."
        raise InputError(path, problem, error.lineno) from None
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        problem = "this JSON is not a whole ORC polar, with speeds under `vpp` or `Allowances`."
        raise InputError(path, problem) from None
    return [Row(None, cells, cells) for cells in rows]


def _table(boat: dict[str, Any]) -> list[tuple[object, list[object]]]:
    if table := boat.get("Allowances"):
        winds, prefix, angles = table["WindSpeeds"], "R", table["WindAngles"]
        best = ("BeatAngle", "Beat", "GybeAngle", "Run")
    else:
        table = boat.get("vpp", boat)
        winds, prefix, angles = table["speeds"], "", table["angles"]
        best = ("beat_angle", "beat_vmg", "run_angle", "run_vmg")
    return [
        ("TWS", winds),
        *((angle, table[f"{prefix}{float(angle):g}"]) for angle in angles),
        *((label, table[key]) for label, key in zip(_LABELS, best, strict=True) if key in table),
    ]
