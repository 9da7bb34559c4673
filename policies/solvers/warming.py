"""Compiles every solver that a pilot uses, by giving each a small problem."""

from pathlib import Path

from policies import kernel_folders
from policies.catalogue import SHIFT_TIME_S, SHIPPED, Catalogue, Climate
from policies.coastal.waters import Coast
from policies.files.errors import InputError
from policies.files.polar import read_polar
from policies.geodesy import Position
from policies.routing.passage import PassageRequest
from policies.solvers import compiled
from policies.solvers.legs import compile_solvers
from policies.solvers.library import solve
from policies.solvers.passages import PassageSolver
from policies.solvers.routing_tables import Rig


def compile_all() -> Path:
    """Gives the folder that the code is kept in. Raises InputError if it could not be kept."""
    polar, start = read_polar(SHIPPED / "demo.pol"), Position(0.0, 0.0)
    for climate in (Climate(10), Climate(10, 5, SHIFT_TIME_S)):
        solve(Catalogue(polar, 10, 6, 15).problem(climate))
    compile_solvers(polar)
    request = PassageRequest(0.0, start, (start.moved(9000),), wind=5 + 0j, current=0j)
    PassageSolver(Rig([polar], 10.0, 6.0), Coast(), [])(request)
    folder = kernel_folders.searched()[0]
    if compiled.unsaved:
        raise InputError(folder, f"cannot keep the compiled solvers: {compiled.unsaved[-1]}.")
    return folder
