"""Shows a running pilot's advice to the simulator's helmsman, as a phone would."""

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


class AdviceReader:
    """While no pilot answers, the helmsman holds the course that he has."""

    def __init__(self, world: World, boat_file: Path) -> None:
        self._world, self._follower = world, Follower(world)
        self._settings = read_settings(boat_file, "boat file", BoatFile)

    def look(self) -> None:
        web, state_dir = self._settings.web, self._settings.state_dir
        with suppress(ConnectionError, InputError):
            token = read_token(state_dir) if web.needs_token else None
            status, state = Client(web.from_here, PATIENCE_S, token).request("GET", "/api/state")
            if status == 200:
                self._follower.look(state)
