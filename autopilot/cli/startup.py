"""Shortens the start of the daemon, during which nobody is steering, and of a replay."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from types import ModuleType
from typing import Any

_PUT_OFF = ("filterpy.stats", "filterpy.discrete_bayes", "scipy.linalg")
"""The rest of filterpy takes only functions from these."""


class _StandIn(ModuleType):
    """Lends functions that import the real module when they are called."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_"):
            raise AttributeError(name)

        def call(*arguments: Any, **keywords: Any) -> Any:
            return getattr(import_module(self.__name__), name)(*arguments, **keywords)

        return call


@contextmanager
def importing() -> Iterator[None]:
    """For the imports of the core, which make a great many objects and no garbage to look for."""
    gc.disable()
    try:
        import_filters()
        yield
    finally:
        gc.freeze()
        gc.enable()


def import_filters() -> None:
    """Imports filterpy, but leaves its statistics and SciPy until something asks for them.

    The pilot's filters never do, and they would be most of its time to start.
    """
    if "filterpy" in sys.modules:
        return
    stand_ins = {name: _StandIn(name) for name in _PUT_OFF if name not in sys.modules}
    sys.modules |= stand_ins
    # A filterpy that needs more than that gets the ordinary import, later.
    with suppress(ImportError):
        import_module("filterpy")
    for name in stand_ins:
        del sys.modules[name]
        package, _, part = name.partition(".")
        if package in sys.modules:
            vars(sys.modules[package]).pop(part, None)
