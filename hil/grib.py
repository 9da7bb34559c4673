"""Writes made-up weather as GRIB, with ecCodes' own encoder and the WMO's parameter numbers."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from policies.arrays import Reals

_MISSING = 9999.0
_PARAMETERS = {
    "wind east": (33, (0, 2, 2), 10),
    "wind north": (34, (0, 2, 3), 10),
    "gust": (180, (0, 2, 22), 0),
    "current east": (49, (10, 1, 2), 0),
    "current north": (50, (10, 1, 3), 0),
    "waves": (100, (10, 0, 3), 0),
}
"""Each has its number in GRIB 1, its three in GRIB 2, and its height in metres."""


class Message(NamedTuple):
    parameter: str
    hour: int
    values: Reals
    """They are by latitude and longitude, both rising. NaN is masked."""
    keys: Mapping[str, Any] = {}
    """These further keys of ecCodes are set."""


def write_grib(
    path: Path,
    issued: float,
    lats: Reals,
    lons: Reals,
    messages: Iterable[Message],
    edition: int = 2,
    scan: int = 0x40,
) -> Path:
    """`scan` is the scanning mode. Its bits say westward, northward, by columns and to and fro."""
    import eccodes

    westward, northward, by_columns, alternating = (bool(scan & 0x80 >> bit) for bit in range(4))
    rows, columns = (
        slice(None, None, 1 if northward else -1),
        slice(None, None, -1 if westward else 1),
    )
    began = datetime.fromtimestamp(issued, UTC)
    wrapped = lons % 360 if edition == 2 else (lons + 180) % 360 - 180
    grid = {
        "Ni": lons.size,
        "Nj": lats.size,
        "scanningMode": scan,
        "latitudeOfFirstGridPointInDegrees": float(lats[rows][0]),
        "latitudeOfLastGridPointInDegrees": float(lats[rows][-1]),
        "longitudeOfFirstGridPointInDegrees": float(wrapped[columns][0]),
        "longitudeOfLastGridPointInDegrees": float(wrapped[columns][-1]),
        "iDirectionIncrementInDegrees": float(lons[1] - lons[0]),
        "jDirectionIncrementInDegrees": float(lats[1] - lats[0]),
        "dataDate": int(f"{began:%Y%m%d}"),
        "dataTime": int(f"{began:%H%M}"),
        "bitsPerValue": 14,
    }
    with path.open("wb") as file:
        for message in messages:
            values = np.array(message.values[rows, columns], np.float64)
            values = values.T.copy() if by_columns else values
            if alternating:
                values[1::2] = values[1::2, ::-1].copy()
            masked = {"missingValue": _MISSING, "bitmapPresent": int(np.isnan(values).any())}
            handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
            for key, value in (grid | _keys(message, edition) | masked | {**message.keys}).items():
                eccodes.codes_set(handle, key, value)
            eccodes.codes_set_values(handle, np.nan_to_num(values, nan=_MISSING).ravel())
            eccodes.codes_write(handle, file)
            eccodes.codes_release(handle)
    return path


def _keys(message: Message, edition: int) -> dict[str, Any]:
    number, numbers, height = _PARAMETERS[message.parameter]
    if edition == 1:
        what = {"table2Version": 2, "indicatorOfParameter": number}
        what["indicatorOfTypeOfLevel"] = 105 if height else 1
    else:
        what = dict(
            zip(("discipline", "parameterCategory", "parameterNumber"), numbers, strict=True)
        )
        what["typeOfFirstFixedSurface"] = 103 if height else 1
    return what | {"level": height, "step": message.hour}
