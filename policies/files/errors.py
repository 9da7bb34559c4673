"""The one exception that users see."""

from pathlib import Path


class InputError(Exception):
    """Something that the user gave cannot be used. The message says where, why and what to do."""

    def __init__(self, source: Path | str, problem: str, line: int | None = None) -> None:
        self.source, self.problem = source, problem
        place = f"{source}, line {line}" if line else str(source)
        super().__init__(f"{place}: {problem}")

    @classmethod
    def from_os(cls, path: Path | str, action: str, error: OSError) -> "InputError":
        reason = (error.strerror or str(error)).lower()
        return cls(path, f"cannot {action}: {reason}. Check the path and its permissions.")
