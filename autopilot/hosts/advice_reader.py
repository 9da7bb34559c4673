"""Shows a running pilot's advice to the simulator's helmsman, as a phone would."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from autopilot.config.boat import BoatFile
from autopilot.web.client import Client
from autopilot.web.invitation import read_token
from hil.follower import Follower
from hil.world import World
from policies.files.errors import InputError
from policies.files.settings import read_settings

PATIENCE_S = 1.0


def client_for(boat_file: Path) -> Callable[[], Client]:
    """Gives a way to reach a pilot, which raises InputError until that has made its token."""
    settings = read_settings(boat_file, "boat file", BoatFile)
    web, state_dir = settings.web, settings.state_dir
    return lambda: Client(
        web.from_here, PATIENCE_S, read_token(state_dir) if web.needs_token else None
    )


class AdviceReader:
    """While no pilot answers, the helmsman holds the course that he has."""

    def __init__(self, world: World, boat_file: Path) -> None:
        self._follower, self._connect = Follower(world), client_for(boat_file)

    def look(self) -> None:
        with suppress(ConnectionError, InputError):
            status, state = self._connect().request("GET", "/api/state")
            if status == 200:
                self._follower.look(state)
