"""The daemon's client and its real solver child, talking over their pipes."""

import io
import json
from contextlib import closing

import pytest

from autopilot.hosts import solver_child
from autopilot.jobs import client
from autopilot.jobs.client import JobError, SolverClient, SolverLostError
from policies.catalogue import SHIPPED


def test_a_job_that_fails_says_why_and_the_same_child_takes_the_next(tmp_path, monkeypatch):
    children, start = [], client.start_solver
    monkeypatch.setattr(client, "NICENESS", 0)
    monkeypatch.setattr(
        client, "start_solver", lambda *given: children.append(start(*given)) or children[-1]
    )
    boat_file, job = tmp_path / "boat.yaml", {"into": str(tmp_path), "climates": []}
    with closing(SolverClient(boat_file)) as solver:
        with pytest.raises(JobError, match=r"boat\.yaml") as failure:
            solver.ask("policies", job)
        assert not isinstance(failure.value, SolverLostError)
        boat_file.write_text(f"polar: {SHIPPED}/demo.pol")
        assert solver.ask("policies", job) == b""
    assert [child.poll() for child in children] == [-9]
    with pytest.raises(JobError, match="stopping"):
        solver.ask("policies", job)


def test_a_new_kind_of_job_is_one_function_and_a_bare_list_is_a_leg(monkeypatch):
    monkeypatch.setitem(solver_child.JOBS, "echo", lambda _, record: record.encode())
    monkeypatch.setitem(solver_child.JOBS, "leg", lambda _, record: bytes(record))
    requests, answers = [json.dumps({"kind": "echo", "record": "ahoy"}), "[65]"], io.BytesIO()
    solver_child.serve(SHIPPED / "demo.yaml", requests, answers)
    assert answers.getvalue() == b"4\nahoy1\nA"
