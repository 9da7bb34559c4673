"""What became of each of the policy's calls to go round."""

from collections.abc import Sequence

from autopilot.debrief.logbook import Call
from autopilot.debrief.turns import Turn
from autopilot.readout.phrases import briefly

FOLLOWED_WITHIN_S = 20
"""A turn this soon after a call has lapsed still answers it."""
CROSSED_BEFORE_S = 5
"""The wind may cross the bow this long before the sails go over."""


def answer_to(call: Call, turns: Sequence[Turn]) -> str:
    for turn in turns:
        if turn.onto != call.leaving and turn.row >= call.row - CROSSED_BEFORE_S:
            if turn.row <= call.last_row + FOLLOWED_WITHIN_S:
                later = turn.row - call.row
                return f"Went round {briefly(later)} later" if later > 0 else "Went round then"
            break
    return f"Stood on; the call lasted {briefly(call.last_row - call.row + 1)}"
