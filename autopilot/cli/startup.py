"""Shortens the start of the daemon, during which nobody is steering, and of a replay."""

import sys
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any

_PUT_OFF = ("stats", "discrete_bayes")


def import_filters() -> None:
    """Imports filterpy, but leaves its statistics until something asks for them.

    The pilot never does, and they would be half of its time to start and a fifth of its memory.
    """
    if "filterpy" in sys.modules:
        return
    stand_ins = {f"filterpy.{name}": ModuleType(f"filterpy.{name}") for name in _PUT_OFF}
    vars(stand_ins["filterpy.stats"])["logpdf"] = _logpdf
    sys.modules |= stand_ins
    # A filterpy that needs more than that gets the ordinary import, later.
    with suppress(ImportError):
        filterpy = import_module("filterpy")
        for name in _PUT_OFF:
            vars(filterpy).pop(name, None)
    for name in stand_ins:
        del sys.modules[name]


def _logpdf(*arguments: Any, **keywords: Any) -> Any:
    return import_module("filterpy.stats").logpdf(*arguments, **keywords)
