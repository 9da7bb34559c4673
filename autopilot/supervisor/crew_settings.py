"""The boat file's preferences, and whatever the crew has set in their place."""

from collections.abc import Mapping
from typing import Any

from autopilot.config.preferences import Preferences
from autopilot.messages import Choices


class CrewSettings:
    """Each of the crew's settings stands until the boat file's own is edited."""

    def __init__(self, filed: Preferences, choices: Choices) -> None:
        self._filed = filed.model_dump()
        self.preferences = filed
        instead = choices.instead_of_settings
        self.set({
            key: value
            for key, value in choices.settings.items()
            if instead.get(key) == self._filed[key]
        })  # fmt: skip

    def set(self, changes: Mapping[str, float | bool]) -> None:
        if changes:
            self.preferences = Preferences.model_validate(
                {**self.preferences.model_dump(), **changes}
            )

    def choices(self) -> dict[str, Any]:
        """Gives the crew's settings, as the keys of a `Choices`."""
        chosen = {key: value for key, value in self.preferences if value != self._filed[key]}
        return {
            "settings": chosen,
            "instead_of_settings": {key: self._filed[key] for key in chosen},
        }
