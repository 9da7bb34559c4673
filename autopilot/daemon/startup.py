"""Shortens the daemon's start, during which nobody is steering."""

import sys
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any

_STATISTICS = "filterpy.stats"


def import_filters() -> None:
    """Imports filterpy, but leaves its statistics until something asks for a likelihood.

    The pilot never does, and they would be a third of its time to start and a fifth of its memory.
    """
    if "filterpy" in sys.modules:
        return
    stand_in = sys.modules[_STATISTICS] = ModuleType(_STATISTICS)
    vars(stand_in)["logpdf"] = _logpdf
    # A filterpy that needs more than that gets the ordinary import, later.
    with suppress(ImportError):
        del import_module("filterpy").stats
    del sys.modules[_STATISTICS]


def _logpdf(*arguments: Any, **keywords: Any) -> Any:
    return import_module(_STATISTICS).logpdf(*arguments, **keywords)
