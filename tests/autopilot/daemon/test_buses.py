"""The links to an NMEA 2000 bus, and the real daemon on one."""

import socket
import struct
from contextlib import closing

import pytest

from autopilot.config.boat import load_boat
from autopilot.config.links import Input
from autopilot.daemon import can_bus, gateways
from autopilot.daemon.wiring import open_input
from autopilot.dockside.findings import problems
from autopilot.dockside.survey import Survey
from autopilot.hosts.child import free_address
from autopilot.inputs.reader import InputReader
from hil.cables import PseudoTerminal
from hil.rig import Rig
from hil.scenario import Scenario
from policies import InputError
from tests.autopilot.inputs import frames
from tests.processes import alarms, autopilot_json, engage, eventually, in_lockstep

FULL_TICK = 180
"""A full bus carries this many frames in a tick."""


def test_socketcan_frames_are_read_and_nothing_is_ever_sent(monkeypatch, tmp_path):
    # This kernel may have no CAN, so a pair of sockets stands in for the interface.
    bus, ours = socket.socketpair(socket.AF_UNIX, socket.SOCK_DGRAM)
    ours.setblocking(False)
    monkeypatch.setattr(can_bus.CanLine, "_open", lambda _: ours)
    identifier = 2 << 26 | 127250 << 8 | 35
    with bus, closing(open_input(Input(port="can://can0"), tmp_path)) as line:
        for flags in (0x8000_0000, 0xC000_0000, 0xA000_0000, 0):
            bus.send(struct.pack("=IB3x8s", flags | identifier, 8, frames.heading()))
        reader = InputReader()
        reader.listen(0, [eventually(line.read)])
        assert (reader.counts().used, reader.counts().sources) == (
            {"127250": 1},
            {"heading": "127250@35"},
        )
        line.write(b"anything")
        with pytest.raises(BlockingIOError):
            bus.recv(99, socket.MSG_DONTWAIT)


def test_a_can_interface_that_is_not_there_says_why(tmp_path):
    with closing(open_input(Input(port="can://no-such-can"), tmp_path)) as line:
        trouble = eventually(lambda: line.trouble)
    assert "no such interface" in trouble or "has no CAN" in trouble


@pytest.mark.parametrize(
    ("gateway", "baud", "command"),
    [
        ("ngt-1", 115_200, bytes.fromhex("1002 a103 110200 49 1003")),
        ("ikonvert", 230_400, b"$PDGY,N2NET_INIT,ALL\r\n"),
    ],
)
def test_a_silent_gateway_is_told_to_start_and_told_again(
    tmp_path, monkeypatch, gateway, baud, command
):
    monkeypatch.setattr(gateways, "AGAIN_S", 0.2)
    cable, told = PseudoTerminal(tmp_path / "port"), bytearray()
    given = Input(port=cable.far_end, gateway=gateway)
    with closing(cable), closing(open_input(given, tmp_path)) as line:
        line.write(b"$AGMWD")
        eventually(
            lambda: line.read() or told.extend(cable.read()) or len(told) >= 2 * len(command)
        )
    assert (given.baud, told) == (baud, command * 2)


@pytest.mark.parametrize(
    ("opening", "gateway"),
    [(b"$PDGY,000000,,,,,,\r\n", "ikonvert"), (b"\x10\x02\xa0\x22", "ngt-1")],
)
def test_check_names_a_gateway_that_needs_starting(opening, gateway):
    found = Survey("port", 4800, 5, len(opening), opening)
    assert f"`gateway: {gateway}`" in next(problems(Input(port="port"), found))


@pytest.mark.parametrize("link", ["serial", "udp"])
def test_a_tick_of_a_full_bus_is_read_whole(tmp_path, link):
    cable, address = PseudoTerminal(tmp_path / "port"), free_address()
    port, to = cable.far_end, ("127.0.0.1", int(address.split(":")[1]))
    with closing(cable), socket.socket(type=socket.SOCK_DGRAM) as sender:
        port, send = (
            (port, cable.write)
            if link == "serial"
            else (f"udp://{address}", lambda data: sender.sendto(data, to))
        )
        with closing(open_input(Input(port=port), tmp_path)) as line:
            eventually(lambda: (send(b"\n"), line.read())[1])
            for n in range(FULL_TICK):
                send(frames.raw(127250, frames.heading(n)))
            reader = InputReader()
            eventually(
                lambda: (
                    reader.listen(0, [line.read()]) and reader.counts().used["127250"] == FULL_TICK
                )
            )
    assert reader.counts().skipped == {}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("inputs: [{port: 'can://'}]", "like can://can0"),
        ("inputs: [{port: 'signalk://'}]", "like signalk://192.168.1.1:3000"),
        ("inputs: [{port: 'can://can0', send: [MWD]}]", "nothing can be sent back on can://"),
        ("inputs: [{port: /dev/a, gateway: ngt-1, send: [MWD]}]", "takes no `send`"),
        ("inputs: [{port: /dev/a, gateway: ngt}]", "`inputs.gateway` is 'ngt'"),
        ("outputs: [{port: 'can://can0'}]", "can takes no sentences"),
    ],
)
def test_a_link_that_cannot_work_is_refused_with_the_cause(tmp_path, lines, cause):
    (tmp_path / "boat.yaml").write_text(f"length_m: 10\n{lines}\n")
    with pytest.raises(InputError, match=cause):
        load_boat(tmp_path / "boat.yaml")


@pytest.mark.parametrize(
    ("network", "source"), [("raw", "130306@105"), ("signalk", "wind.angleApparent@hil.masthead")]
)
@pytest.mark.long
def test_check_names_what_it_hears(tmp_path, network, source):
    with Rig(Scenario.model_validate({"instruments": {"format": network}}), tmp_path) as rig:
        boat_file = rig.write_boat_file(web={"listen": free_address()})
        result = autopilot_json("check", boat_file, "--seconds", 2.5)
    assert (result["problems"], result["inputs"][0]["sentences"][source]["gives"]) == ([], ["wind"])


@pytest.mark.long
def test_the_daemon_sails_a_course_on_raw_alone_and_its_recording_replays(tmp_path):
    marks = [{"north_m": 250}, {"north_m": 200, "east_m": 200}]
    plan = {"instruments": {"format": "raw"}, "start": {"heading_deg": 310}, "marks": marks}
    with in_lockstep(tmp_path, plan) as bench:
        engage(bench.pilot)
        eventually(lambda: bench.world.finished)
        assert alarms(bench.pilot) in ([], ["route-finished"])
        assert all(kind.isdigit() for kind in bench.pilot.state()["sentences"]["used"])
    orders = autopilot_json("replay", tmp_path / "state/recordings")["rudder_orders"]
    assert (orders["recorded"] > 1000, orders["different"]) == (True, 0)
