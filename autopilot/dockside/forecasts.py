"""Reads the forecasts that a boat file names, which the pilot itself leaves to its router."""

from autopilot.config.boat import BoatFile
from policies.files import gshhg
from policies.files.errors import InputError
from policies.files.grib import read_grib


def try_forecasts(settings: BoatFile) -> tuple[list[str], list[str]]:
    """Gives notes on what each covers, and the problems with those that cannot be read."""
    notes, problems = [gshhg.WARNING] * settings.avoids_world, []
    for path in settings.forecast:
        try:
            layers, remarks = read_grib(path)
        except InputError as error:
            problems.append(str(error))
        else:
            notes += [f"{path.name} has {each.quantity} for {each.coverage}." for each in layers]
            notes += remarks
    return notes, problems
