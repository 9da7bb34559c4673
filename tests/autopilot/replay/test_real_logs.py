"""Each real log, against facts that were read from it by eye or by other means."""

import pytest

from autopilot.replay.files import read_sentences
from tests.autopilot.replay.test_replay import replay

FIRST_SENTENCES = 9000

# When its times begin, where it is, and what the pilot finds in it beside time and position.
LOGS = {
    "avnav_dead_anemometer_2016.nmea": ("2016-08-15T11:49", 52.49, 5.30, "heading speed wind"),
    "hakefjord_no_wind_2015.nmea": ("2015-07-20T09:22", 57.98, 11.74, "heading speed"),
    "irene_flensburg_2013.nmea": ("2013-08-01T09:16", 54.85, 9.52, "heading speed wind"),
    "irene_geneva_race_2014.nmea": ("2014-06-28T11:47", 46.22, 6.16, "heading speed wind"),
    "j105_sfbay_race_2014.nmea": ("2014-07-13T17:51", 37.82, -122.43, "heading speed wind"),
    "merrimac_gofree_2014.nmea": ("2014-04-16T19:57", 53.18, 5.43, "heading speed wind"),
    "mistral_gulf_of_lion_2018.nmea": ("2018-09-15T01:04", 43.13, 4.58, "heading speed wind"),
    "neutrondance_noisy.nmea": ("2016-08-12T19:03", 35.06, -76.97, "speed wind"),
    "ottopi_sfbay_race_2022.nmea": ("2022-02-12T19:20", 37.86, -122.38, "heading speed wind"),
    "plaka_finland.nmea": ("10:00", 60.08, 23.53, "speed wind"),
    "shipmodul_rudder_moored_2025.nmea": (
        "2025-11-20T13:01",
        47.59,
        -2.98,
        "heading speed wind rudder",
    ),
    "trieste_rudder_2016.nmea": ("2016-05-07T13:40", 45.68, 13.55, "heading speed wind rudder"),
    "vdr_format_fixture.csv": (None, 57.98, 11.74, "heading speed"),
    "yachtdevices_rudder_dock_2019.nmea": (
        "2019-11-18T16:09",
        34.25,
        -119.26,
        "heading speed wind rudder",
    ),
    "gps/GPSmap-76S.log": ("2011-10-24T12:51", None, None, ""),
    "gps/beidou-gb.log": ("2015-03-02T05:32", 31.25, 121.59, ""),
    "gps/garmin48.log": ("2001-06-06T22:53", -45.46, 167.15, ""),
    "gps/gp-320fw-2019-04-06-overflow.log": ("2019-04-06T23:57", 48.15, 11.58, ""),
    "gps/hemi.log": ("2018-09-07T19:39", 42.36, -71.03, "heading"),
    "gps/neo-m8n.log": ("2015-03-18T17:19", 44.07, -121.31, ""),
    "gps/pypilot.log": (None, None, None, "heading"),
    "gps/saab-r4.log": ("2011-06-01T13:07", 50.21, -8.11, "heading"),
}
DAMAGED = {"irene_flensburg_2013.nmea", "neutrondance_noisy.nmea"}
"""In the others, no sentence with a good checksum has a bad field."""


@pytest.mark.long
@pytest.mark.parametrize("name", LOGS)
def test_a_real_log_gives_its_time_place_and_instruments(outside_data, name):
    start, lat, lon, instruments = LOGS[name]
    sentences = [
        each for each in read_sentences(outside_data / "logs" / name) if isinstance(each, str)
    ]
    states = replay("-", "--jsonl", input="\n".join(sentences[:FIRST_SENTENCES]).encode("latin-1"))
    times, last = [state["time"] for state in states if state["time"]], states[-1]
    assert (times[0][: len(start)] if times else None) == start
    assert (last["lat"], last["lon"]) == pytest.approx((lat, lon), abs=0.06)
    found = last["sentences"]["sources"].keys() & {"heading", "speed", "wind", "rudder"}
    assert found == set(instruments.split())
    skipped = last["sentences"]["skipped"]
    assert name in DAMAGED or not [why for why in skipped if " in " in why]


def test_no_real_log_is_left_out(outside_data):
    files = [each for each in (outside_data / "logs").rglob("*") if each.is_file()]
    assert {str(each.relative_to(outside_data / "logs")) for each in files} == LOGS.keys()
