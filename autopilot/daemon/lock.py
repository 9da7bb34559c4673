"""Keeps a second daemon out of a state folder."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from policies.files.errors import InputError


@contextmanager
def locked(state_dir: Path, say: Callable[[str], None]) -> Iterator[None]:
    """Holds the lock on a state folder. Raises InputError if another pilot has it.

    The lock is the kernel's, on the folder itself. It needs no writing, it is the same by any path
    to the folder, and it goes with the process however that ends.
    """
    with suppress(OSError):
        state_dir.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            if sys.platform != "win32":
                import fcntl

                folder = os.open(state_dir, os.O_RDONLY)
                stack.callback(os.close, folder)
                fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            problem = "this state folder is in use by another pilot."
            remedy = "Stop the pilot that is running, or give this one a `state_dir` of its own."
            raise InputError(state_dir, f"{problem} {remedy}") from None
        except OSError as error:
            # A boat with a broken card must still be steered.
            say(f"Cannot lock {state_dir}: {error.strerror}. Start no other pilot with it.")
        yield
