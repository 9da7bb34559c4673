import math

import pytest

from autopilot.config.drives import MaestroSettings, NmeaSettings
from autopilot.drives import make_drive
from autopilot.frame.drive import DriveOrder
from hil.drives.servo import Maestro
from hil.sentences import Reader


def maestro(degrees, **settings):
    drive = make_drive(MaestroSettings(type="maestro", port="servo", **settings))
    return drive.command(0.0, DriveOrder(math.radians(degrees), None, None))[:4].hex()


def sentences(heading_deg, variation_deg=10, **settings):
    drive = make_drive(NmeaSettings(type="nmea", port="pilot", **settings))
    variation = None if variation_deg is None else math.radians(variation_deg)
    sent = drive.command(0.0, DriveOrder(0.0, math.radians(heading_deg), variation))
    assert all(len(line) <= 82 for line in sent.splitlines(keepends=True))
    return {kind: fields for kind, *fields in Reader().feed(sent)}


def test_maestro_targets_match_the_manuals_examples():
    assert [maestro(angle) for angle in (-30, 0, 30)] == ["8400201f", "8400702e", "8400403e"]


def test_a_servo_can_be_reversed_and_put_on_another_channel():
    assert maestro(30, channel=3, port_us=2000, starboard_us=1000) == "8403201f"


def test_a_maestro_error_is_reported():
    drive = make_drive(MaestroSettings(type="maestro", port="servo"))
    drive.command(0.0, DriveOrder(0.0, None, None))
    assert drive.hear(2.0, b"\0\0").symptoms == {}
    assert "0x10" in drive.hear(2.1, b"\x10\0").symptoms["drive-error"]


def test_a_maestro_is_limp_in_standby_and_goes_home_once_the_pilot_has_stopped():
    drive, board = make_drive(MaestroSettings(type="maestro", port="servo")), Maestro(1.0)
    board.step(1.0, b"", None, ())
    held = [board.holding]
    for tick in range(30):
        board.step(0.1, drive.command(tick / 10, None) if tick < 20 else b"", None, ())
        held.append(board.holding)
    assert (held[0], any(held[1:25]), held[-1]) == (True, False, True)


def test_a_maestro_that_timed_out_is_said_to_have_moved_the_rudder():
    drive = make_drive(MaestroSettings(type="maestro", port="servo"))
    drive.command(0.0, DriveOrder(0.0, None, None))
    assert "sent the servo home" in drive.hear(2.0, b"\x20\0").symptoms["drive-error"]


@pytest.mark.parametrize(
    ("heading", "text"), [(0, "000.0"), (180, "180.0"), (359.97, "000.0"), (90, "090.0")]
)
def test_cardinal_headings_go_out_as_they_are_with_no_cross_track_error(heading, text):
    apb = sentences(heading)["APB"]
    assert (apb[2], apb[12:]) == ("0.00", [text, "T", "A"])


def test_true_and_magnetic_are_never_mixed_in_a_sentence():
    sent = sentences(5, reference="magnetic")
    assert sent["APB"][7:9] == sent["APB"][10:12] == sent["APB"][12:14] == ["355.0", "M"]
    assert sent["HSC"] == ["005.0", "T", "355.0", "M"]


def test_no_magnetic_heading_is_sent_while_the_variation_is_unknown():
    assert sentences(5, None, reference="magnetic") == {}


def test_a_course_is_withdrawn_by_silence():
    drive = make_drive(NmeaSettings(type="nmea", port="pilot"))
    assert drive.command(0.0, None) == drive.command(1.0, DriveOrder(0.0, None, 0.0)) == b""
