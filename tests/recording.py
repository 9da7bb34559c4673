"""Records a voyage in lockstep, as the daemon would."""

import gzip
import json

import pytest

from autopilot.blackbox import records
from autopilot.daemon import recorder


def record_trip(trip, seconds, during=lambda t: None):
    """Gives the files, which are in the state folder of the trip's settings."""
    pilot = trip.voyage.pilot.pilot
    box = recorder.Recorder(pilot)
    tick = type(pilot).tick

    def recorded(self, inbox):
        outbox = tick(self, inbox)
        box.record(inbox, outbox.rudder)
        # The voyage runs far faster than a boat's, so the disk is given time to keep up.
        if round(inbox.t * 10) % 10 == 0:
            box._writer.finish(10)
        during(inbox.t)
        return outbox

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(type(pilot), "tick", recorded)
        trip.sail_to(seconds)
    box.close()
    return sorted((pilot.boat.settings.state_dir / "recordings").iterdir())


def rewrite_header(file, **changes):
    header, _, ticks = gzip.decompress(file.read_bytes()).partition(b"\n")
    file.write_bytes(gzip.compress(records.to_line(json.loads(header) | changes) + ticks))
