"""YAML files checked against a model, with every mistake reported at its line."""

import difflib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

import yaml
from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, ValidationInfo

from policies.files.errors import InputError
from policies.files.text import read_text

MAX_BYTES = 200_000
LONGEST_VALUE = 4096
"""A value may have at most this many characters."""
MOST_PROBLEMS = 20
"""An error message lists at most this many mistakes."""
_NOTHING = ("", "~", "null")

Location = tuple[str | int, ...]


class Settings(BaseModel):
    """The base of all settings. It refuses a misspelt key, and a number that is not finite."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)


def _beside_file(path: Path, info: ValidationInfo) -> Path:
    folder: Path = info.context or Path()
    return folder / path.expanduser()


FilePath = Annotated[Path, AfterValidator(_beside_file)]
"""A path, taken as relative to the file that names it."""

Model = TypeVar("Model", bound=Settings)


def read_settings(path: Path, kind: str, model: type[Model]) -> Model:
    # Text pasted from a web page has no-break spaces, which YAML does not take for spaces.
    text = read_text(path, kind, MAX_BYTES).replace("\xa0", " ")
    lines: dict[Location, int] = {}
    try:
        # Scalars stay text for the model to convert: YAML itself reads 045 as 37 and no as False.
        root = yaml.compose(text, yaml.BaseLoader)
        if not isinstance(root, yaml.MappingNode):
            raise InputError(path, f"a {kind} is a list of `key: value` lines, and this is not.")
        data = _convert(root, (), path, lines, set())
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        advice = "Check the colons and brackets, and indent with spaces."
        raise InputError(path, f"this is not valid YAML: {error.problem}. {advice}", line) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(path, f"this is not valid YAML. Is it really a {kind}?") from None
    try:
        return model.model_validate(data, context=path.absolute().parent)
    except ValidationError as error:
        problems = [_explain(detail, lines, model) for detail in error.errors()[:MOST_PROBLEMS]]
        if len(problems) == 1:
            raise InputError(path, problems[0][1], problems[0][0]) from None
        listed = "".join(f"\n  {f'line {at}: ' if at else ''}{what}" for at, what in problems)
        raise InputError(path, f"{error.error_count()} things need correcting:{listed}") from None


def _convert(
    node: yaml.Node, at: Location, path: Path, lines: dict[Location, int], seen: set[int]
) -> Any:
    """Turns a YAML tree into plain data, noting each value's line. It drops keys with no value."""
    if isinstance(node, yaml.ScalarNode):
        if len(node.value) > LONGEST_VALUE:
            raise InputError(
                path, f"a value may be {LONGEST_VALUE} letters at most.", lines.get(at)
            )
        return None if node.style is None and node.value in _NOTHING else node.value
    if id(node) in seen:
        problem = "lists and mappings cannot be reused through an alias. Write it out."
        raise InputError(path, problem, lines.get(at))
    seen.add(id(node))
    if isinstance(node, yaml.SequenceNode):
        lines.update({(*at, i): item.start_mark.line + 1 for i, item in enumerate(node.value)})
        return [_convert(item, (*at, i), path, lines, seen) for i, item in enumerate(node.value)]
    mapping, in_braces = {}, isinstance(node, yaml.MappingNode) and node.flow_style
    for key, item in node.value:
        line = key.start_mark.line + 1
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(path, "a key must be a plain word.", line)
        if in_braces and isinstance(item, yaml.ScalarNode) and not (item.value or item.style):
            hint = "Inside { }, put a space after each colon, and write decimals with a point."
            raise InputError(path, f"`{key.value[:80]}` has no value. {hint}", line)
        if (*at, key.value) in lines:
            raise InputError(path, f"`{key.value}` is given twice. Keep one.", line)
        lines[*at, key.value] = line
        mapping[key.value] = _convert(item, (*at, key.value), path, lines, seen)
    return {key: value for key, value in mapping.items() if value is not None}


def _explain(
    detail: Mapping[str, Any], lines: dict[Location, int], model: type[Settings]
) -> tuple[int | None, str]:
    # Keep the parts of the location that the user wrote: pydantic adds the tags of unions.
    at: Location = ()
    for part in detail["loc"]:
        if (*at, part) in lines:
            at = (*at, part)
    name = ".".join(part for part in at if isinstance(part, str))
    if detail["type"] == "missing":
        problem = f"`{f'{name}.' if name else ''}{detail['loc'][-1]}` is missing. Add it."
    elif detail["type"] == "union_tag_not_found":
        problem = f"`{name}.type` is missing. Add it."
    elif detail["type"] == "union_tag_invalid":
        at, tag, known = (*at, "type"), detail["ctx"]["tag"], detail["ctx"]["expected_tags"]
        problem = f"`{name}.type` is {tag[:80]!r}: it should be one of {known}."
    elif detail["type"] == "extra_forbidden":
        meant = _likeliest(name, [*dotted_keys(model)])
        problem = f"`{name}` is not a setting. " + (
            f"Did you mean `{meant}`?" if meant else "Remove it."
        )
    else:
        reason = detail["msg"].removeprefix("Value error, ").split(", unable to")[0]
        if detail["type"] in ("model_type", "model_attributes_type"):
            reason = "it takes `key: value` pairs"
        given = f" is {detail['input'][:80]!r}" if isinstance(detail["input"], str) else ""
        problem = f"{f'`{name}`{given}: ' if name else ''}{reason[0].lower()}{reason[1:]}."
    return lines.get(at), problem


def _likeliest(name: str, keys: list[str]) -> str | None:
    """Returns the key that was probably meant by an unknown one, such as `drive.port`.

    It looks first for a misspelling in the same section, and then for a key from another.
    """
    parent, _, word = name.rpartition(".")
    others = [key for key in keys if key != name]
    for among in ([key for key in others if key.rpartition(".")[0] == parent], others):
        by_word = {key.rpartition(".")[2]: key for key in reversed(among)}
        if close := difflib.get_close_matches(word, by_word, 1, cutoff=0.7):
            return by_word[close[0]]
    return None


def dotted_keys(kind: Any, prefix: str = "") -> Iterator[str]:
    """Every key that a model takes, at any depth."""
    if isinstance(kind, type) and issubclass(kind, Settings):
        for name, field in kind.model_fields.items():
            yield prefix + name
            yield from dotted_keys(field.annotation, f"{prefix}{name}.")
    for each in get_args(kind):
        yield from dotted_keys(each, prefix)
