"""AIS through the independent programs: our encoders, and our readers of what they write."""

import json
from contextlib import closing

import pytest

from autopilot.config.links import Input
from autopilot.daemon.wiring import open_input
from autopilot.frame.sightings import Particulars, Sighting
from autopilot.inputs.reader import InputReader
from hil import nmea2000
from tests.autopilot.inputs.test_ais import hear
from tests.processes import eventually
from tests.ships import MMSI, broadcast, particulars, sighting
from tests.signalk.peers import RawGateway, Server, canboat, needs_npm

pytestmark = needs_npm

PLACE = {"userId": MMSI, "latitude": -12.5, "longitude": 170.25}
MOVING = PLACE | {"cog": 1.5, "sog": 6.25, "heading": 1.25}
SIZE = {"length": 120.5, "beam": 20, "positionReferenceFromBow": 90}


def test_canboatjs_reads_the_simulators_messages():
    data = b"".join(
        sighting(codec=nmea2000, kind=kind) + particulars(nmea2000, kind=kind) * (kind != "aid")
        for kind in ("class-a", "class-b", "aid")
    )
    read = {each["pgn"]: each["fields"] for each in canboat("read", data.decode()) if each}
    assert {int(each["userId"]) for each in read.values()} == {MMSI}
    for pgn in (129038, 129039, 129041):
        assert (read[pgn]["latitude"], read[pgn]["longitude"]) == pytest.approx(broadcast().fix)
    assert read[129039]["sog"] == read[129038]["sog"] == pytest.approx(broadcast().speed, abs=0.01)
    assert {read[129794]["name"], read[129809]["name"], read[129041]["atonName"]} == {"NORDIC"}
    assert (
        read[129794]["positionReferenceFromBow"] == read[129810]["positionReferenceFromBow"] == 90
    )


def test_what_canboatjs_writes_is_read():
    messages = {
        129038: MOVING | {"navStatus": 5},
        129039: MOVING,
        129040: PLACE | {"cog": 1.5, "sog": 6.25, "trueHeading": 1.25, "name": "WREN"} | SIZE,
        129794: {"userId": MMSI, "name": "WREN"} | SIZE,
        129041: PLACE | {"atonName": "BELL", "virtualAtonFlag": "Yes"},
    }
    sent = [
        {"pgn": pgn, "src": 43, "dst": 255, "prio": 4, "fields": each}
        for pgn, each in messages.items()
    ]
    lines = (line for forms in canboat("write", json.dumps(sent)) for line in forms["raw"])
    a, b, extended, also_b, static, bell, aid = hear(
        *(f"{each}\n".encode() for each in lines), every=0
    )[0]
    for seen in (a, b, also_b):
        assert (*seen.position, *seen[3:6]) == pytest.approx((-12.5, 170.25, 1.5, 6.25, 1.25))
    assert (extended[1], static[1], bell.name, aid.kind, a.status) == (
        *["WREN"] * 2,
        "BELL",
        "virtual-aid",
        5,
    )
    assert extended[2:5] == static[2:5] == pytest.approx((120.5, 20, 90))


@pytest.mark.long
def test_a_ship_comes_through_a_real_server(tmp_path):
    gateway, reader, heard = RawGateway(), InputReader(), {}

    def listen():
        gateway.read()
        gateway.write(sighting(codec=nmea2000) + particulars(nmea2000))
        reader.listen(0, [line.read()])
        heard.update({type(each): each for each in reader.reports})
        return heard.keys() >= {Sighting, Particulars}

    with (
        closing(gateway),
        closing(Server(tmp_path / "signalk", gateway)) as server,
        server.running(),
        closing(open_input(Input(port=f"signalk://{server.address}"), tmp_path)) as line,
    ):
        eventually(listen)
    seen, ship = heard[Sighting], broadcast()
    assert (seen.kind, heard[Particulars][:5]) == ("class-a", (MMSI, "NORDIC", 120, 20, 90))
    assert (*seen.position, seen.speed) == pytest.approx((*ship.fix, ship.speed), abs=0.005)
