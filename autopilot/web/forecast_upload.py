"""The child process behind `POST /api/forecast`. It checks a GRIB file, and keeps it if it will do.

Its arguments are the state folder, and the pilot's position and time as JSON.
"""

import json
import shutil
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile

from autopilot.config.passage import loaded_forecasts
from autopilot.web.uploads import run_child, uploaded
from policies.files.atomic import sync_folder, write_atomically
from policies.files.errors import InputError
from policies.files.grib import read_grib
from policies.files.times import read_time
from policies.geodesy import Position
from policies.routing.layer import Layer, Quantity

KEPT = 4
"""This many of the newest files are kept, and so is the newest that holds each quantity."""


def keep(body: bytes, state_dir: Path, now: dict[str, float | str | None]) -> dict[str, object]:
    name, data = uploaded(body, "forecast.grb")
    try:
        with NamedTemporaryFile() as draft:
            draft.write(data)
            draft.flush()
            forecast = read_grib(Path(draft.name), name)
        faults = [_fault(layer, now) for layer in forecast.layers]
        if all(faults):
            raise InputError(name, f"{faults[0]} It covers {forecast.layers[0].coverage}.")
        earlier = loaded_forecasts(state_dir)
        number = int(earlier[-1].parent.name) + 1 if earlier else 1
        folder = state_dir / "forecasts" / f"{number:08}"
        safe = "".join(c if c.isalnum() or c in "._-" else "_" for c in name).lstrip(".")
        write_atomically(folder / (safe[-60:] or "forecast.grb"), data)
        for layer in forecast.layers:
            _tag(folder, layer.quantity).touch()
        sync_folder(folder.parent)
        _prune([*(path.parent for path in earlier), folder])
    except OSError as error:
        raise InputError.from_os(name, "keep the forecast", error) from None
    layers = [{"holds": each.quantity, "covers": each.coverage} for each in forecast.layers]
    return {"layers": layers, "notes": forecast.notes}


def _tag(folder: Path, quantity: Quantity) -> Path:
    """An empty file of this name says that the folder's forecast holds a quantity."""
    return folder / f".{quantity.name.lower()}"


def _prune(folders: list[Path]) -> None:
    newest = {
        each: folder for folder in folders for each in Quantity if _tag(folder, each).exists()
    }
    for folder in set(folders[:-KEPT]) - set(newest.values()):
        shutil.rmtree(folder)


def _fault(layer: Layer, now: dict[str, float | str | None]) -> str:
    """One that has yet to begin is kept, and so is a current that she may yet come to."""
    lat, lon, time = now["lat"], now["lon"], str(now["time"])
    if "T" in time and read_time(time) > layer.ends:
        return "it has ended."
    placed = lat is not None and lon is not None and layer.quantity is not Quantity.CURRENT
    if placed and not layer.covers(Position(float(lat or 0), float(lon or 0))):
        return "it does not cover the boat's position."
    return ""


if __name__ == "__main__":
    run_child(lambda body: keep(body, Path(sys.argv[1]), json.loads(sys.argv[2])))
