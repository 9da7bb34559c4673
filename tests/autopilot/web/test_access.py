import base64
import gzip
import http.client
import json
import stat

import pytest

from autopilot.config.web import Web
from autopilot.web import feed, invitation, server, uploads
from autopilot.web.client import Client
from tests.processes import eventually
from tests.serving import JSON, Display, connect, served

STANDBY = '{"command": "standby"}'
READS = ("/api/state", "/api/chart", "/api/history")
POSTS = ("/api/command", "/api/gpx")
GPX = '<gpx version="1.1"><rte><name>{}</name><rtept lat="50" lon="-1"/></rte></gpx>'


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    with served(tmp_path_factory.mktemp("local")) as local:
        yield local


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wide")
    with served(folder, hosts=["pilot.example"]) as wide:
        wide.token = invitation.read_token(folder)
        yield wide


def statuses(client, headers):
    """Of every route, the WebSocket too."""
    return {
        *(client.request("GET", route, None, headers)[0] for route in READS),
        *(client.request("POST", route, STANDBY, JSON | headers)[0] for route in POSTS),
        Display(client.address, **headers).status,
    }


def upload(client, data, name="race.gpx"):
    body = json.dumps({"name": name, "base64": base64.b64encode(data).decode()})
    return client.request("POST", "/api/gpx", body, JSON)


def test_by_default_it_listens_on_loopback_and_needs_no_token(local):
    assert (Web().address, Web().needs_token) == (("127.0.0.1", 8642), False)
    assert local.client.order("standby")[0] == 200
    assert Display(local.address).receive("state")["state"]["mode"] == "standby"


@pytest.mark.parametrize("listen", ["0.0.0.0:8642", "[::]:8642", "192.0.2.7:80"])
def test_listening_more_widely_needs_a_token(listen):
    assert Web(listen=listen).needs_token


@pytest.mark.parametrize("given", [None, "Bearer ", "Bearer wrong", "Bearer é", "Basic {}"])
def test_without_the_token_every_route_is_refused(wide, given):
    headers = {"Authorization": given.format(wide.token)} if given else {}
    before = len(wide.orders)
    assert statuses(wide.client, headers) == {401}
    assert len(wide.orders) == before


def test_the_token_opens_every_route_and_goes_in_a_url_only_for_the_websocket(wide):
    client, query = Client(wide.address, 60, wide.token), f"?token={wide.token}"
    assert [client.request("GET", route)[0] for route in READS] == [200] * 3
    assert client.order("standby")[0] == 200
    assert Display(wide.address, query).receive("state")
    assert wide.client.request("POST", f"/api/command{query}", STANDBY, JSON)[0] == 401


def test_the_token_is_made_once_and_kept_private(tmp_path):
    token, saved = invitation.keep_token(tmp_path)
    assert (saved, invitation.keep_token(tmp_path)) == (True, (token, True))
    assert stat.S_IMODE((tmp_path / "token").stat().st_mode) == 0o600
    assert invitation.keep_token(tmp_path / "other boat")[0] != token


def test_an_empty_token_file_is_replaced_and_an_unwritable_one_stops_nothing(tmp_path):
    (tmp_path / "token").write_text("")
    assert len(invitation.keep_token(tmp_path)[0]) > 20
    token, saved = invitation.keep_token(tmp_path / "token" / "no folder")
    assert (len(token) > 20, saved) == (True, False)


def test_the_token_is_shown_on_a_terminal_and_kept_out_of_a_log(wide):
    assert wide.token not in "".join(wide.server.welcome(private=False))
    shown = "".join(wide.server.welcome(private=True))
    assert f"http://pilot.example:{wide.address.split(':')[1]}/#token={wide.token}" in shown
    assert "█" in shown


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "elsewhere.example"},
        {"Host": "elsewhere.example", "Origin": "http://elsewhere.example"},
        {"Host": "127.0.0.1.elsewhere.example"},
        {"Host": "192.0.2.7"},
        {"Host": "[:"},
    ],
    ids=str,
)
def test_a_foreign_origin_or_host_is_refused_even_with_the_token(local, wide, headers):
    assert statuses(local.client, headers) == {403}
    assert statuses(wide.client, headers | {"Authorization": f"Bearer {wide.token}"}) == {403}


def test_a_name_in_the_boat_file_is_not_foreign(wide):
    named = {"Host": "Pilot.example:8642", "Origin": "http://Pilot.example:8642"}
    assert Client(wide.address, 60, wide.token).request("GET", READS[0], None, named)[0] == 200


@pytest.mark.parametrize("route", POSTS)
@pytest.mark.parametrize("kind", ["text/plain", "application/x-www-form-urlencoded", ""])
def test_a_post_that_is_not_json_is_refused(local, route, kind):
    assert local.client.request("POST", route, STANDBY, {"Content-Type": kind})[0] == 415


def test_bodies_are_bounded_however_they_are_sent(local):
    declared = JSON | {"Content-Length": str(uploads.LARGEST_BODY + 1)}
    assert local.client.request("POST", "/api/gpx", None, declared)[0] == 413
    in_chunks = iter([b" " * 50_000] * 3)
    assert local.client.request("POST", "/api/command", in_chunks, JSON)[0] == 413
    packed = gzip.compress(STANDBY.encode() + b" " * 10_000_000)
    zipped = JSON | {"Content-Encoding": "gzip"}
    assert local.client.request("POST", "/api/command", packed, zipped)[0] == 400


def test_no_other_page_may_frame_this_one_or_add_scripts_and_no_other_file_is_served(wide):
    connection = http.client.HTTPConnection(wide.address)
    connection.request("GET", "/")
    response = connection.getresponse()
    policy = response.headers["Content-Security-Policy"]
    assert response.status == 200
    assert {"frame-ancestors 'none'", "default-src 'self'"} <= set(policy.split("; "))
    assert wide.client.request("GET", "/../server.py")[0] == 404


def test_displays_are_counted_and_standby_gets_in_however_many_connect(tmp_path):
    with served(tmp_path) as own:
        displays = [Display(own.address) for _ in range(feed.MOST_CLIENTS + 1)]
        assert [each.status for each in displays[-2:]] == [101, 503]
        idlers = [connect(own.address) for _ in range(server.MOST_CONNECTIONS)]
        assert own.client.order("standby")[0] == 200
        assert idlers[0].recv(1) == b""
        assert displays[0].receive("chart")["chart"]["switch"]
        displays[0].close()
        assert eventually(lambda: Display(own.address).status == 101)


def test_connections_that_come_in_one_burst_are_held_to_the_limit_too(tmp_path, monkeypatch):
    monkeypatch.setattr(server, "MOST_CONNECTIONS", 4)
    with served(tmp_path, started=False) as own:
        idlers = [connect(own.address) for _ in range(10)]
        own.server.start()
        assert [each.recv(1) for each in idlers[:6]] == [b""] * 6
        idlers[6].sendall(f"GET / HTTP/1.1\r\nHost: {own.address}\r\n\r\n".encode())
        assert idlers[6].recv(12) == b"HTTP/1.1 200"


@pytest.mark.long
def test_a_display_that_never_reads_is_dropped(tmp_path, monkeypatch):
    monkeypatch.setattr(feed, "MOST_CLIENTS", 1)
    monkeypatch.setattr(feed, "PING_S", 2.0)
    with served(tmp_path) as own:
        deaf = Display(own.address)
        assert deaf.status == 101
        assert eventually(lambda: Display(own.address).status == 101)


def test_the_websocket_takes_no_orders(local):
    display, before = Display(local.address), len(local.orders)
    display.line.sendall(bytes([0x81, 0x80 | len(STANDBY), 0, 0, 0, 0]) + STANDBY.encode())
    eventually(lambda: not display.line.recv(100_000))
    assert len(local.orders) == before


def test_an_upload_is_read_as_a_file_would_be_and_changes_nothing(local):
    before = len(local.orders)
    status, answer = upload(local.client, GPX.format("Öresund").encode("utf-16"))
    marks = [{"name": "Mark 1", "lat": 50, "lon": -1}]
    assert (status, answer["routes"]) == (200, [{"name": "Öresund", "marks": marks}])
    assert len(local.orders) == before


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"lat,lon", "not valid GPX"),
        (b'<!DOCTYPE gpx [<!ENTITY a "b">]>' + GPX.encode(), "XML entities"),
        (GPX.replace("</rte>", '<rtept lat="1" lon="1"/>' * 500 + "</rte>").encode(), "500 marks"),
    ],
    ids=range(3),
)
def test_a_bad_upload_is_refused_with_its_name_and_the_cause(local, data, reason):
    status, answer = upload(local.client, data)
    assert (status, answer["error"].startswith("race.gpx: ")) == (400, True)
    assert reason in answer["error"]
