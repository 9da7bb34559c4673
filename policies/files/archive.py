"""The container of every policy file: a NumPy archive that loads without pickle or Numba.

Beside its arrays it holds `header`, which is JSON with at least `format`, `version` and `planner`.
"""

import errno
import io
import json
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import numpy as np
from numpy.typing import NDArray

from policies.files.atomic import write_atomically
from policies.files.errors import InputError

FORMAT = "sail-autopilot policy"
VERSION = 1
MAX_UNPACKED_BYTES = 500_000_000

Header = dict[str, Any]
Arrays = Mapping[str, NDArray[Any]]
Made = TypeVar("Made")


def write_archive(path: Path, header: Header, arrays: Arrays) -> None:
    text, archive = json.dumps({"format": FORMAT, "version": VERSION} | header), io.BytesIO()
    members: dict[str, Any] = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    np.savez_compressed(archive, **members)
    try:
        write_atomically(path, archive.getvalue())
    except OSError as error:
        raise InputError.from_os(path, "write the policy", error) from None


def read_archive(path: Path, make: Callable[[Header, Arrays], Made], remedy: str) -> Made:
    """Reads an archive and passes it to `make`. Any error in `make` is reported as damage."""
    try:
        with path.open("rb") as file:
            arrays = _unpack(file)
        header = json.loads(arrays["header"].tobytes())
        if header["format"] != FORMAT:
            raise ValueError("it is some other kind of archive")
        if header["version"] > VERSION:
            newer = f"policy format {header['version']} is from a newer release."
            raise InputError(path, f"{newer} Upgrade sail-autopilot. Or: {remedy}")
        return make(header, arrays)
    except InputError:
        raise
    except Exception as error:  # The decoders of zip and NumPy files raise all manner of things.
        # A damaged offset or packing method comes as an OSError too, but no disk gives these.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise InputError.from_os(path, "read the policy", error) from None
        raise InputError(path, f"the policy file is damaged ({error}). {remedy}") from None


def _unpack(file: BinaryIO) -> Arrays:
    """Reads each member to its end before parsing it, since only then is its checksum tested."""
    with zipfile.ZipFile(file) as packed:
        members = packed.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise ValueError("it is too large")
        return {
            member.filename.removesuffix(".npy"): np.lib.format.read_array(
                io.BytesIO(packed.read(member)), allow_pickle=False
            )
            for member in members
        }
