from hil import World, load_scenario
from tests.processes import autopilot


def test_check_counts_a_vane_with_no_cups_as_wind(tmp_path):
    world = World(load_scenario("uncrewed"))
    (tmp_path / "robot.nmea").write_bytes(b"".join(world.step()[0] for _ in range(200)))
    said = autopilot("check", tmp_path / "robot.nmea", cwd=tmp_path).stdout
    assert ("inferred" in said, "No wind" in said) == (True, False)
