import pytest

from autopilot.supervisor.alarms import OVER, AlarmPanel
from autopilot.supervisor.faults import FAULTS
from tests.sailing import Trip, degrees_between, mark

SENSORS = ["gps", "compass", "wind", "log", "rudder"]


def reaching(kind, **fault):
    faults = [{"kind": kind, "at_s": 40, **fault}]
    return Trip(
        90, "route", faults=faults, marks=[mark(270, 5000)], wind={"gustiness": 0.1}
    ).sail_to(40)


@pytest.mark.parametrize(
    "kind",
    [*(f"{name}-silent" for name in SENSORS), "drive-silent", "drive-overheated", "drive-voltage"],
)
def test_each_loss_raises_its_own_alarm_within_five_seconds(kind):
    assert reaching(kind).sail_to(45).alarms == [kind]


def test_a_slow_sensor_is_given_three_of_its_periods():
    faults = [{"kind": "wind-silent", "at_s": 60}]
    trip = Trip(faults=faults, instruments={"wind": {"hz": 0.25}})
    assert trip.sail_to(62).alarms == []
    assert trip.sail_to(72).alarms == ["wind-silent"]


@pytest.mark.parametrize("way", ["frozen", "jumped"])
@pytest.mark.parametrize("name", SENSORS)
def test_a_sensor_that_freezes_or_jumps_is_named_and_not_followed(name, way):
    trip = reaching(f"{name}-{way}")
    trip.sail_until(lambda: trip.alarms, 60)
    assert trip.alarms == [f"{name}-{way}"]
    assert degrees_between(trip.heading, 270) < 20


@pytest.mark.parametrize("name", ["gps", "compass", "wind", "log"])
def test_a_spike_is_dropped_without_an_alarm(name):
    trip = reaching(f"{name}-jumped", for_s=1)
    assert max(degrees_between(trip.sail_to(t).heading, 272) for t in range(41, 60)) < 6
    assert trip.alarms == []


def test_a_real_shift_of_forty_degrees_is_not_a_fault():
    trip = Trip(90, "wind", wind={"changes": [{"at_s": 30, "over_s": 1, "veer_deg": 40}]}).sail_to(
        70
    )
    assert (trip.alarms, round(trip.twa, -1)) == (["wind-shift"], 90)


def test_a_noisy_line_is_sailed_through():
    trip = reaching("line-noise").sail_to(120)
    assert sum(trip.state["sentences"]["skipped"].values()) > 50
    assert (trip.state["mode"], trip.alarms) == ("route", [])


def test_a_drive_that_stays_away_leaves_the_pilot_in_standby_when_it_returns():
    trip = reaching("drive-voltage", for_s=30).sail_to(80)
    assert (trip.state["mode"], trip.alarms) == ("standby", ["drive-lost", "drive-voltage"])
    assert not trip.world.drive.holding


def test_a_jammed_rudder_alarms_and_is_steered_again_once_free():
    trip = reaching("rudder-jammed", for_s=20)
    trip.order("adjust", degrees=-30)
    assert "drive-overcurrent" in trip.sail_to(50).alarms
    assert trip.sail_to(140).twa == pytest.approx(118, abs=10)


def test_a_boat_that_cannot_hold_its_course_alarms():
    trip = Trip(60, "heading", boat={"weather_helm_deg": 15}, wind={"speed_kn": 25}, settings={
        "drive": {"type": "pypilot", "port": "drive", "max_rudder_deg": 5}
    })  # fmt: skip
    trip.sail_to(10).order("adjust", degrees=-40)
    trip.sail_until(lambda: "off-course" in trip.alarms, 60)


def test_a_foul_current_raises_no_progress():
    sea = {"current_kn": 5, "current_set_deg": 180}
    trip = Trip(45, "route", sea=sea, marks=[mark(0, 2000)], wind={"speed_kn": 8})
    trip.sail_until(lambda: "no-progress" in trip.alarms, 400)


def test_in_a_calm_it_alarms_and_holds_the_heading():
    trip = Trip(
        90, "wind", wind={"changes": [{"at_s": 20, "gain_kn": -11.5}]}, sea={"height_m": 0.1}
    )
    trip.sail_until(lambda: "calm" in trip.alarms, 120)
    assert trip.state["mode"] == "heading"


def test_wind_above_the_boats_limit_alarms():
    wind = {"changes": [{"at_s": 20, "gain_kn": 12}]}
    trip = Trip(90, "wind", wind=wind, settings={"alarms": {"max_wind_kn": 20}})
    assert trip.sail_to(20).alarms == []
    assert trip.sail_to(50).alarms == ["strong-wind"]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.code)
def test_every_fault_debounces_latches_and_clears_as_its_row_says(fault):
    panel = AlarmPanel()
    panel.review(0, {fault.code: ""})
    assert bool(panel.alarms) == (fault.after == 0)
    panel.review(fault.after, {fault.code: ""})
    panel.review(fault.after + fault.clears + 0.1, {})
    text = fault.text if fault.event else f"{OVER} {fault.cause}"
    assert panel.alarms == ((fault.code, text, fault.event),)
    assert panel.sounding
    assert not panel.denied
    panel.acknowledge()
    assert panel.alarms == ()


def test_what_is_wrong_now_comes_before_what_was_and_no_alarm_belies_another():
    panel = AlarmPanel()
    panel.review(0, {"stalled": "", "drive-silent": ""})
    panel.review(10, {"gps-silent": "", "log-silent": ""})
    assert panel.alarms[0].text.startswith("Take the helm.")
    panel.note_engaging()
    assert [alarm.text for alarm in panel.alarms] == [
        "Check the position. There is no GPS fix. The position is by dead reckoning.",
        "Check the log's cable. There is no data from the speed log.",
        "Nothing to do now. Earlier: The pilot stopped for a moment and let go.",
        "Nothing to do now. Earlier: The drive does not answer.",
    ]


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.code)
def test_every_alarm_starts_with_what_to_do_and_standby_comes_before_the_helm(fault):
    assert fault.text.split()[0] not in ("The", "There", "A", "It", "Its")
    has_let_go = fault.code in ("stalled", "drive-lost", "restarted", "memory-damaged")
    if "helm" in fault.text and not has_let_go:
        assert fault.text.startswith("Go to standby")


def test_acknowledging_silences_an_alarm_but_leaves_it_while_its_fault_lasts():
    panel = AlarmPanel()
    panel.review(0, {"log-silent": "", "no-heading": ""})
    panel.acknowledge()
    assert ([alarm.code for alarm in panel.alarms], panel.sounding) == (
        ["no-heading", "log-silent"],
        False,
    )


def test_a_shift_that_no_boat_could_follow_raises_sails_over(side):
    wind = {"changes": [{"at_s": 30, "over_s": 4, "veer_deg": 70 * side}]}
    trip = Trip(155 * side, "wind", wind=wind, drive={"rate_deg_s": 3}).sail_to(45)
    assert (trip.turns[0], trip.alarms[0]) == ("gybe", "sails-over")


def test_an_accident_stays_in_view_when_silenced_and_sounds_again_for_the_next():
    panel = AlarmPanel()
    panel.review(1, {"sails-over": ""})
    panel.acknowledge()
    panel.review(8, {})
    assert ([alarm.code for alarm in panel.alarms], panel.sounding) == (["sails-over"], False)
    panel.review(9, {"sails-over": ""})
    assert panel.sounding
    panel.acknowledge()
    panel.review(30, {})
    assert panel.alarms == ()


def test_a_pilot_that_is_not_steering_does_not_say_that_it_holds_the_rudder():
    panel = AlarmPanel()
    panel.review(0, {"no-heading": ""})
    assert panel.alarms[0].text.endswith("The rudder is held.")
    panel.note_helm(steers=False)
    assert panel.alarms[0].text.endswith("There is no heading to steer by.")
