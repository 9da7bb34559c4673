"""The world that the pilot is tested in: a boat, its instruments and drive, wind and sea.

It meets the pilot as bytes in and bytes out, and shares no codec with it, so that a sign error
cannot cancel itself.
"""

from hil.scenario import Scenario, load_scenario
from hil.world import World

__all__ = ["Scenario", "World", "load_scenario"]
