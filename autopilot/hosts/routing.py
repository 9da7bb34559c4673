"""Reads a boat's forecasts, and routes the passage that her pilot asks for."""

from functools import lru_cache
from pathlib import Path

from autopilot.config.boat import Boat
from autopilot.config.passage import loaded_forecasts
from policies.coastal.waters import Coast
from policies.files.errors import InputError
from policies.files.grib import Forecast, read_grib
from policies.routing.layer import Layer
from policies.routing.passage import PassagePlan, PassageRequest

NO_FORECAST = "there is no forecast. Load one, or name one in the boat file."
NO_LAND = "The passage plan knows of no land. Add `avoid: world` to the boat file."


def plan_passage(boat: Boat, request: PassageRequest) -> PassagePlan:
    """A file is read again whenever it has changed. One that cannot be read is noted."""
    from policies.solvers.passages import PassageSolver
    from policies.solvers.routing_tables import Rig

    settings, charts, catalogue = boat.settings, boat.charts, boat.catalogue
    field = charts and (charts.tide or charts.current)
    layers, notes = [Layer.of_field(field)] if field else [], list[str]()
    for path in (*settings.forecast, *loaded_forecasts(settings.state_dir)):
        try:
            forecast = _read(path, _stamp(path))
            layers, notes = [*layers, *forecast.layers], [*notes, *forecast.notes]
        except InputError as error:
            notes.append(str(error))
    if not layers:
        return PassagePlan(request, failure=notes[-1] if notes else NO_FORECAST)
    if not (settings.avoid or settings.within):
        notes.append(NO_LAND)
    sails = [boat.polar, *(sail.polar for sail in (charts.other_sails if charts else ()))]
    losses = catalogue.tack_loss, catalogue.gybe_loss, settings.sail_loss_s
    rig = Rig(sails, *losses, settings.passage.limits)
    plan = PassageSolver(rig, charts.shore.coast if charts else Coast(), layers)(request)
    return plan._replace(notes=(*notes, *plan.notes))


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=10)
def _read(path: Path, _: object) -> Forecast:
    return read_grib(path, path.name)
