import socket
from contextlib import closing, suppress

import pytest

from autopilot import Inbox, Pilot, load_boat
from autopilot.daemon import network
from autopilot.daemon.wiring import open_line
from autopilot.hosts.child import free_address
from hil import Scenario, World
from hil.boat_file import write_boat_file
from hil.sentences import Reader, seal
from tests.processes import PATIENCE_S, engage, eventually, on_the_bench, started

HEADING = seal("HEHDT,10.0,T")


@pytest.fixture
def gateway():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        yield server, f"127.0.0.1:{server.getsockname()[1]}"


@pytest.fixture
def udp():
    with socket.socket(type=socket.SOCK_DGRAM) as end:
        end.bind(("127.0.0.1", 0))
        end.settimeout(PATIENCE_S)
        yield end


def test_a_tcp_link_is_made_again_when_it_is_closed_or_falls_silent(gateway, monkeypatch):
    server, address = gateway
    with closing(open_line(f"tcp://{address}", 0)) as line:
        for silent in (False, True, False):
            monkeypatch.setattr(network, "SILENT_S", PATIENCE_S)
            with server.accept()[0] as link:
                link.sendall(HEADING)
                assert eventually(line.read) == HEADING
                if silent:
                    monkeypatch.setattr(network, "SILENT_S", 0.1)
                else:
                    link.close()
                eventually(lambda: line.read() or line.trouble)


def test_a_gateway_that_is_not_there_yet_is_named():
    with closing(open_line(f"tcp://{free_address()}", 0)) as line:
        assert "nothing is listening there" in eventually(lambda: line.trouble)


def test_gpsd_is_asked_for_its_sentences(gateway):
    server, address = gateway
    with closing(open_line(f"gpsd://{address}", 0)), server.accept()[0] as link:
        assert b'"nmea":true' in link.recv(100)


def test_after_a_stall_only_the_newest_is_read(gateway):
    server, address = gateway
    with closing(open_line(f"tcp://{address}", 0)) as line, server.accept()[0] as link:
        link.sendall(seal("HEHDT,99.0,T") * 1000 + HEADING)
        data = eventually(line.read)
        assert (data.endswith(HEADING), len(data) <= network.MOST_PER_TICK) == (True, True)


def test_a_plotter_can_connect_and_leave_and_connect_again():
    host, port = (address := free_address()).split(":")
    with closing(open_line(f"tcp-server://{address}", 0, reads=False)) as line:

        def connected():
            with suppress(ConnectionError):
                return socket.create_connection((host, int(port)), 0.05)

        def heard(plotter):
            line.read()
            line.write(HEADING)
            with suppress(TimeoutError):
                return plotter.recv(len(HEADING))

        for _ in range(2):
            with eventually(connected) as plotter:
                assert eventually(lambda plotter=plotter: heard(plotter)) == HEADING


def test_the_daemon_takes_udp_in(tmp_path, udp):
    host, port = (source := free_address()).split(":")
    world, address = World(Scenario()), free_address()
    settings = {"inputs": [{"port": f"udp://{source}"}], "drive": None, "web": {"listen": address}}
    with started(
        write_boat_file(world.scenario, tmp_path, "", "", **settings), address, 2
    ) as pilot:

        def wind():
            udp.sendto(world.step()[0], (host, int(port)))
            return pilot.state()["tws_kn"]

        assert eventually(wind) == pytest.approx(12, abs=3)


def test_the_daemon_tells_a_plotter_wind_current_course_and_rudder(tmp_path, udp):
    outputs = [{"port": f"udp://127.0.0.1:{udp.getsockname()[1]}"}]
    plan = {"start": {"heading_deg": 270, "variation_deg": 10}}
    with on_the_bench(tmp_path, plan, settings={"outputs": outputs}) as bench:
        engage(bench.pilot)

        def all_five():
            sentences = {kind: fields for kind, *fields in Reader().feed(udp.recv(1000))}
            return len(sentences) == 5 and sentences

        said = eventually(all_five)
    assert sorted(said) == ["HSC", "MWD", "MWV", "RSA", "VDR"]
    assert [float(said[kind][0]) for kind in ("MWV", "HSC")] == pytest.approx([90, 270], abs=15)
    assert float(said["HSC"][0]) - float(said["HSC"][2]) == pytest.approx(10, abs=0.2)


@pytest.mark.parametrize("reference", ["R", "T"])
def test_nothing_that_is_sent_is_read_back_even_under_another_name(tmp_path, reference):
    settings = {"outputs": [{"port": "plotter"}], "drive": None}
    pilot, echo = (
        Pilot(load_boat(write_boat_file(Scenario(), tmp_path, "nmea", "", **settings))),
        b"",
    )
    for second in range(40):
        wind = [f"WIMWV,{60 + second % 2},{reference},12,N,A"] * (second < 20)
        heard = b"".join(map(seal, ["HEHDT,0,T", f"VWVHW,,T,,M,5.{second % 2},N,,K", *wind]))
        renamed = (seal("II" + line[3:-3]) for line in echo.decode().split())
        [echo] = pilot.tick(Inbox(second, [heard + echo + b"".join(renamed)])).to_outputs
        if second == 19:
            assert (pilot.state()["sensors"]["wind"], b"MWV" in echo) == ("ok", reference == "R")
    assert (pilot.state()["sensors"]["wind"], echo) == ("silent", b"")
