"""Compiles the solvers' kernels, and keeps the machine code for the next process.

Numba's own cache does not suit a boat. It misses a change in any file but the kernel's, it would
run whatever a power cut had left of a file, and it fails the solve when the disk is full. Here the
code is filed under a digest of this package's source, the libraries and the processor. A file is
used only if it is this user's and matches its checksum, and any failure just means compiling.
"""

import hashlib
import os
import pickle
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from policies import kernel_folders
from policies.files.atomic import write_atomically

Function = TypeVar("Function", bound=Callable[..., Any])

BUILDS_KEPT = 3
"""A folder keeps the code of this many releases or processors, so that going back is quick too."""
unsaved: list[str] = []
"""For each kernel that this process has compiled and could not keep, this says why."""
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_OTHERS_WRITE = 0o022
_SETTINGS = "BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT"
"""The environment can set these, and each changes the code that Numba makes."""


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Stands for `numba.njit` on a function that Python calls. What that calls is kept with it."""

    def compiled(function: Function) -> Function:
        dispatcher = numba.njit(**options)(function)
        dispatcher._cache = _Stored(f"{function.__module__}.{function.__name__}")
        return cast(Function, dispatcher)

    return compiled


class _Stored(NullCache):
    """Numba asks this for a kernel before it compiles one, and hands it the result afterwards."""

    def __init__(self, name: str) -> None:
        self._name = name

    def load_overload(self, sig: object, target_context: Any) -> object:
        for folder in kernel_folders.searched():
            with suppress(Exception):
                code = _read(folder / self._file(sig, target_context))
                target_context.refresh()
                parts = pickle.loads(code)
                return CompileResult._rebuild(target_context, *parts)  # type: ignore[no-untyped-call]
        return None

    def save_overload(self, sig: object, cres: Any) -> None:
        reason = "there is no folder for it"
        for folder in kernel_folders.searched():
            try:
                return _write(folder / self._file(sig, cres.target_context), cres)
            except Exception as error:
                reason = str(error)
        unsaved.append(reason)
        return None

    def _file(self, sig: object, target_context: Any) -> Path:
        settings = (getattr(numba.config, name, None) for name in _SETTINGS)
        build = _digest(_IMPORTED, target_context.codegen().magic_tuple(), *settings)
        return Path(f"build-{build}", f"{self._name}-{_digest(str(sig))}")


def _write(path: Path, cres: Any) -> None:
    """Also deletes the oldest other builds. A clock may have gone back, so never this one."""
    if _source() != _IMPORTED:
        raise ValueError("the source has changed since it was imported")
    if cres.library.has_dynamic_globals:
        raise ValueError("the code holds an address of this process")
    code = serialize.dumps(cres._reduce())  # type: ignore[no-untyped-call]
    write_atomically(path, hashlib.sha256(code).digest() + code, 0o644)
    others = {*path.parents[1].glob("build-*")} - {path.parent}
    for old in sorted(others, key=os.path.getmtime, reverse=True)[BUILDS_KEPT - 1 :]:
        shutil.rmtree(old, ignore_errors=True)


def _read(path: Path) -> bytes:
    """Raises OSError for a file that is missing, damaged, or open to another user."""
    with path.open("rb") as file:
        about, checksum, code = os.fstat(file.fileno()), file.read(_CHECKSUM_BYTES), file.read()
    ours = about.st_uid == os.geteuid() and not about.st_mode & _OTHERS_WRITE
    if not ours or hashlib.sha256(code).digest() != checksum:
        raise OSError(f"{path} is not to be run")
    return code


def _source() -> str:
    """A kernel takes in the constants that it imports, so every file of the package counts."""
    files = sorted(Path(__file__).parents[1].rglob("*.py"))
    libraries = sys.version, *map(version, ("numpy", "numba", "llvmlite"))
    return _digest(libraries, *(file.read_bytes() for file in files))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


_IMPORTED = _source()
