"""The daemon and its plugin with a real Signal K server, which reads the simulator's NMEA 2000."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from autopilot.config.links import Input
from autopilot.daemon.wiring import open_input
from autopilot.hosts.child import free_address
from hil.rig import Rig
from hil.scenario import Scenario
from policies.units import DEGREE, KNOT, wrap
from tests.processes import eventually, started
from tests.signalk.peers import AUTOPILOT, RawGateway, Server, needs_npm

pytestmark = [needs_npm, pytest.mark.long]

SPEED = 3
COURSE = {
    "instruments": {"format": "raw"},
    "start": {"heading_deg": 300},
    "wind": {"shift_sd_deg": 0, "speed_kn": 14},
    "marks": [{"north_m": 170, "east_m": 120}],
    "arrival_radius_m": 50,
    "crew": {"tack": "confirm", "gybe": "never"},
}


def on_a_gateway(folder):
    rig = Rig(Scenario.model_validate(COURSE), folder, SPEED)
    rig.nmea.close()
    rig.nmea = RawGateway()
    return rig


def test_a_course_is_sailed_by_orders_given_through_the_autopilot_api(tmp_path):
    rig, address = on_a_gateway(tmp_path), free_address()
    server = Server(tmp_path / "signalk", rig.nmea)
    server.install_plugin(address=f"http://{address}")
    inputs = [{"port": f"signalk://{server.address}"}]
    boat_file = rig.write_boat_file(inputs=inputs, web={"listen": address})

    def order(path, method="POST", **body):
        return server.ask(method, f"{AUTOPILOT}/{path}", **body)[0]

    with closing(server), server.running():
        assert server.ask("GET", AUTOPILOT)[1]["state"] == "off-line"
        assert order("engage") == 503
        with started(boat_file, address, SPEED) as pilot, rig:
            eventually(lambda: pilot.state()["twd_deg"] is not None)
            eventually(lambda: order("engage") == 200)
            wanted = server.ask("GET", AUTOPILOT)[1]["target"] - 6 * DEGREE
            with ThreadPoolExecutor() as pool:
                taps = [pool.submit(order, "target", "PUT", value=wanted) for _ in "ab"]
            assert [tap.result() for tap in taps] == [200, 200]
            assert pilot.state()["course_deg"] == pytest.approx(wanted / DEGREE, abs=0.5)
            assert order("disengage") == order("mode", "PUT", value="true wind") == 200
            assert (pilot.state()["mode"], order("mode", "PUT", value="gps")) == ("standby", 400)
            eventually(lambda: order("engage") == 200)
            before = server.ask("GET", AUTOPILOT)[1]
            assert (before["engaged"], before["mode"]) == (True, "true wind")
            assert order("target/adjust", "PUT", value=8, units="deg") == 200
            after = eventually(lambda: server.ask("GET", AUTOPILOT)[1]["target"])
            assert after == pytest.approx(before["target"] - 8 * DEGREE, abs=5 * DEGREE)

            assert (order("tack/port"), order("gybe/port"), order("dodge")) == (409, 409, 501)
            assert order("courseCurrentPoint") == 200
            proposal = "notifications.steering.autopilot.proposal"
            eventually(lambda: (server.value(proposal) or {}).get("state") == "alert")
            assert rig.world.crossings == []
            assert order("tack/starboard") == 200
            eventually(lambda: rig.world.finished)

            state = pilot.state()
            assert [crossing.turn for crossing in rig.world.crossings] == ["tack"]
            assert all("@bus." in name for name in state["sentences"]["sources"].values())
            assert abs(wrap(server.value("environment.wind.directionTrue"))) < 15 * DEGREE
            assert server.value("environment.wind.speedTrue") == pytest.approx(14 * KNOT, rel=0.4)
            assert math.isfinite(server.value("environment.current")["drift"])
            assert not [kind for kind in state["sentences"]["used"] if "True" in kind]
            assert (order("disengage"), pilot.state()["mode"]) == (200, "standby")
            eventually(lambda: order("state", "PUT", value="auto") == 200)
            eventually(lambda: server.value("steering.autopilot.engaged"))
        offline = "notifications.steering.autopilot.offline"
        eventually(lambda: (server.value(offline) or {}).get("state") == "alarm")


def test_a_secured_server_is_asked_once_and_is_found_again_after_a_restart(tmp_path):
    rig = on_a_gateway(tmp_path)
    server = Server(tmp_path / "signalk", rig.nmea, secured=True)
    given = Input(port=f"ws://{server.address}/signalk/v1/stream")
    with rig, closing(server):
        with server.running(), closing(open_input(given, tmp_path)) as line:
            eventually(lambda: "Approve sail-autopilot" in (line.trouble or ""))
            login = {"username": "skipper", "password": "made-up"}
            server.token = server.ask("POST", "/signalk/v1/auth/login", **login)[1]["token"]
            [request] = server.ask("GET", "/skServer/security/access/requests")[1]
            approval = f"/skServer/security/access/requests/{request['accessIdentifier']}/approved"
            assert server.ask("PUT", approval, permissions="readonly", expiration="1y")[0] == 200
            eventually(lambda: b"headingMagnetic" in line.read())
            assert line.trouble is None
        [kept] = tmp_path.glob("signalk-*.json")
        assert kept.stat().st_mode & 0o077 == 0
        with closing(open_input(given, tmp_path)) as line:
            eventually(lambda: line.trouble)
            with server.running():
                eventually(lambda: b"headingMagnetic" in line.read())
