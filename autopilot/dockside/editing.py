"""Changes settings in a boat file, and keeps the rest of it as it was written."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from autopilot.config.boat import BoatFile
from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.files.settings import MAX_BYTES, read_settings
from policies.files.text import read_text

Changes = Mapping[tuple[str | int, ...], Mapping[str, float | bool]]
"""New values for the keys of each section, such as `("drive",)` or `("inputs", 0)`."""


def change_settings(path: Path, changes: Changes) -> Path:
    """Applies the changes to a boat file, and gives the path of a backup of the original."""
    text = read_text(path, "boat file", MAX_BYTES).replace("\xa0", " ")
    kept = path.with_name(f"{path.name}.old")
    try:
        for section, values in changes.items():
            for key, value in values.items():
                text = _set(text, section, key, str(value).lower())
        original = path.read_bytes()
        data = text.replace("\n", "\r\n" if b"\r\n" in original else "\n").encode()
        with TemporaryDirectory() as folder:
            (trial := Path(folder, path.name)).write_bytes(data)
            read_settings(trial, "boat file", BoatFile)
        write_atomically(kept, original)
        # In place, which keeps its owner and permissions, and any link to it.
        path.write_bytes(data)
    except (InputError, yaml.YAMLError) as error:
        reason = error.problem if isinstance(error, InputError) else "it has aliases."
        raise InputError(path, f"it is unchanged, because it would not load: {reason}") from None
    except OSError as error:
        raise InputError.from_os(path, "change the boat file", error) from None
    return kept


def _set(text: str, section: tuple[str | int, ...], key: str, value: str) -> str:
    node: Any = yaml.compose(text, yaml.BaseLoader)
    for part in section:
        children = node.value if isinstance(part, int) else {k.value: v for k, v in node.value}
        node = children[part]
    for name, old in node.value:
        if name.value == key:
            before, after = text[: old.start_mark.index], text[old.end_mark.index :]
            return before + " " * before.endswith(":") + value + after
    if node.flow_style:
        end = node.value[-1][1].end_mark.index
        return f"{text[:end]}, {key}: {value}{text[end:]}"
    first = node.value[0]
    end = first[1].end_mark.index
    end += len(text[end:].partition("\n")[0])
    return f"{text[:end]}\n{' ' * first[0].start_mark.column}{key}: {value}{text[end:]}"
