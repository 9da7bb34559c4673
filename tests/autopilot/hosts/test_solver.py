"""A program that hosts the pilot has its policies supplied, through public names alone."""

import pytest

from autopilot import Inbox, Order, Pilot, Solver, load_boat
from hil import Scenario, World
from hil.boat_file import write_boat_file

ISLET = {"islands": [[(220, -40), (280, -40), (280, 40), (220, 40)]]}


@pytest.mark.parametrize(
    ("coast", "planner"), [({}, "radial"), pytest.param(ISLET, "chart", marks=pytest.mark.long)]
)
def test_a_hosted_pilot_sails_by_what_the_solver_answers(tmp_path, coast, planner):
    plan = {"start": {"heading_deg": 315}, "marks": [{"north_m": 500}], "coast": coast}
    scenario = Scenario.model_validate(plan)
    boat = load_boat(write_boat_file(scenario, tmp_path, "nmea", "drive"))
    world, pilot, solver = World(scenario), Pilot(boat), Solver(boat)
    to_drive, news = b"", []
    for tick in range(100):
        nmea, from_drive = world.step(b"", to_drive)
        orders = [Order(command="engage", mode="route")] * (tick == 50)
        outbox = pilot.tick(Inbox(tick / 10, [nmea], from_drive, orders, news))
        to_drive, news = outbox.to_drive, solver.answer(outbox)
    assert (pilot.state()["mode"], pilot.state()["planner"], news) == ("route", planner, [])
