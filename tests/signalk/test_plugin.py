"""The plugin's provider alone, on the pilot's real web server."""

import json
import subprocess

import pytest

from autopilot.web import invitation
from tests.serving import served
from tests.signalk.peers import PLUGIN, needs_npm

pytestmark = needs_npm

CALL = """
const [folder, address, token, ...calls] = process.argv.slice(1);
const { Pilot } = require(`${folder}/pilot`);
const provider = new (require(`${folder}/provider`).Provider)(new Pilot(address, token));
const outcomes = calls.map((name) => provider[name]().then(() => 200, (error) => error.statusCode));
Promise.all(outcomes).then((statuses) => console.log(JSON.stringify(statuses)));
"""


@pytest.fixture
def call(tmp_path):
    """Makes some calls at once, and gives their statuses and the orders that the pilot got."""
    with served(tmp_path, hosts=["pilot.example"]) as web:

        def at_once(*names, token=None):
            token = token or f"{invitation.read_token(tmp_path)}\n"
            command = ["node", "-e", CALL, PLUGIN, f"http://{web.address}", token, *names]
            return json.loads(subprocess.check_output(command)), web.orders

        yield at_once


def test_it_needs_the_pilots_token(call):
    assert call("engage", token="wrong") == ([502], [])
    assert call("engage") == ([200], ["engage"])


def test_standby_calls_off_an_engage_that_came_just_before_it(call):
    statuses, orders = call("engage", "disengage")
    assert (statuses, set(orders)) == ([409, 200], {"standby"})
