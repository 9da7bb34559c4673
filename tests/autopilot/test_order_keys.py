import pytest

from autopilot import Order

HERE = {"lat": 50.0, "lon": -1.0}


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"command": "tack", "on": False}, "cannot be turned on or off"),
        ({"command": "level-compass", "on": False}, "cannot be turned on or off"),
        ({"command": "set", "settings": {"closest_deg": 28.0}}, "greater than or equal to 35"),
        ({"command": "add-mark", "mark": HERE | {"gate_m": 50, "leave_to": "port"}}, "only one of"),
    ],
)
def test_a_key_that_would_have_no_effect_is_refused(keys, reason):
    with pytest.raises(ValueError, match=reason):
        Order(**keys)
