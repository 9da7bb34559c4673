import gzip
import re
import tracemalloc
from datetime import UTC, datetime, timedelta

import pytest

from autopilot.replay import files
from autopilot.replay.timeline import Timeline
from hil import Scenario, World
from hil.sentences import seal
from policies import InputError
from tests.autopilot.replay.test_replay import replay
from tests.sailing import degrees_between

BEFORE_MIDNIGHT = datetime(2026, 2, 13, 23, 59, 50, tzinfo=UTC)

STAMPED = {
    "iso": lambda at, line: f"{at:%Y-%m-%dT%H:%M:%S.%f}Z {line}",
    "iso with an offset": lambda at, line: f"{at:%Y-%m-%d %H:%M:%S}+02:00\t{line}",
    "compact": lambda at, line: f"{at:%Y%m%dT%H%M%S}Z {line}",
    "digits alone": lambda at, line: f"{at:%Y%m%d%H%M%S} {line}",
    "day first": lambda at, line: f"{at:%d%m%Y_%H%M%S} {line}",
    "dots": lambda at, line: f"{at:%d.%m.%Y %H.%M.%S} {line}",
    "dashes": lambda at, line: f"{at:%Y-%m-%d_%H-%M-%S} {line}",
    "elapsed": lambda at, line: f"{(at - BEFORE_MIDNIGHT).total_seconds():.3f} {line}",
    "after the sentence": lambda at, line: f"{line},{at.timestamp():.1f}",
    "epoch": lambda at, line: f"{at.timestamp():.3f} {line}",
    "local": lambda at, line: f"[{at:%d.%m.%Y %H:%M:%S,%f}] {line}",
    "american": lambda at, line: f"{at:%m/%d/%Y %I:%M:%S %p}: {line}",
    "tag block": lambda at, line: f"\\s:2573345000,c:{at.timestamp():.0f}*5A\\{line}",
    "signal k": lambda at, line: (
        f'{at.timestamp() * 1000:.0f};N;{line}\n{at.timestamp() * 1000:.0f};I;{{"$source":"a"}}'
    ),
    "vdr": lambda at, line: f'{at:%Y-%m-%dT%H:%M:%S.%f}Z,NMEA0183,,"{line}"',
}
SAVED = {
    "carriage returns": lambda log: log.replace(b"\r\n", b"\r"),
    "run together": lambda log: log.replace(b"\r\n", b""),
    "junk": lambda log: log.replace(b"$", b"\xef\xbf\xbd$"),
    "no checksums": lambda log: re.sub(rb"\*..", b"", log),
    "padded with zeros": lambda log: log + bytes(5_000_000),
    "joined gzip": lambda log: gzip.compress(log[:3000]) + gzip.compress(log[3000:]) + bytes(9),
}


def sail(seconds=30, **instruments):
    world = World(Scenario.model_validate({"instruments": instruments}))
    ticks = [world.step()[0] for _ in range(seconds * 10)]
    ends = [len(b"".join(ticks[: tick + 1]).split(b"\n")) - 1 for tick in range(len(ticks))]
    lines = b"".join(ticks).decode().split()[: ends[-1]]
    return [(sum(end <= at for end in ends) / 10, line) for at, line in enumerate(lines)]


def stamped(lines, stamp):
    return "".join(
        stamp(BEFORE_MIDNIGHT + timedelta(seconds=t), line) + "\r\n" for t, line in lines
    )


def summary(log):
    return replay("-", "--json", input=log)[0]


@pytest.fixture(scope="module")
def lines():
    return sail()


@pytest.fixture(scope="module")
def plain(lines):
    return stamped(lines, lambda _, line: line).encode()


@pytest.mark.parametrize("stamp", STAMPED.values(), ids=STAMPED)
def test_time_stamps_change_nothing_where_gps_gives_the_time(lines, plain, stamp):
    assert summary(stamped(lines, stamp)) == summary(plain)


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_it_does_not_matter_how_the_lines_were_saved(plain, save):
    assert summary(save(plain)) == summary(plain)


@pytest.mark.parametrize("stamp", STAMPED.values(), ids=STAMPED)
def test_with_no_gps_the_stamps_are_the_clock_through_midnight_and_a_gap(lines, stamp):
    kept = [(t + 100 * (t > 20), line) for t, line in lines if not line.startswith("$GP")]
    found = summary(stamped(kept, stamp))
    assert (found["clock"], found["gaps"], found["alarms"]) == ("time stamps", 1, [])
    assert found["duration_s"] == pytest.approx(30, abs=2)


def test_with_no_clock_at_all_it_says_that_it_guesses(lines):
    found = summary("\n".join(line for _, line in lines if not line.startswith("$GP")))
    assert (found["clock"], "guess" in found["notes"][0]) == (None, True)


def test_a_clock_that_steps_back_is_a_gap_and_time_still_goes_on(plain):
    times = [state["t"] for state in replay("-", "--jsonl", input=plain * 2)]
    assert (times == sorted(times), summary(plain * 2)["gaps"]) == (True, 1)


def fix(second, date="060419", mode="A"):
    return seal(
        f"GPRMC,1200{second:02},A,50{second / 600:07.4f},N,00100.0,W,6.0,0.0,{date},,,{mode}"
    )


def test_a_clock_that_speaks_seldom_is_not_all_gaps():
    minutes = (fix(0).replace(b"120000", b"12%02d00" % at)[:-5] + b"\n" for at in range(6))
    found = summary(b"".join(each + seal("HEHDT,0.0,T") * 60 for each in minutes))
    assert (found["gaps"], found["duration_s"] > 280) == (0, True)


def test_a_date_that_rolls_over_in_the_log_is_carried_on():
    found = summary(
        b"".join(fix(second, "060419" if second < 5 else "210899") for second in range(9))
    )
    assert (found["end"], found["gaps"]) == ("2019-04-06T12:00:08Z", 0)


def test_dates_that_may_all_have_rolled_over_are_pointed_out():
    (note,) = summary(b"".join(fix(second, "150904") for second in range(9)))["notes"]
    assert note.endswith("2004-09-15 is 2024-05-01.")
    assert summary(b"".join(fix(second, "150924") for second in range(9)))["notes"] == []


def test_a_fix_with_a_good_status_is_used_whatever_its_mode_says():
    assert summary(b"".join(fix(second, mode="N") for second in range(9)))["mean_sog_kn"] == 6


@pytest.mark.parametrize(
    "wind",
    [
        "WIMWV,300.,T,10,N,A",
        "WIMWV,-60,T,18.52,K,A",
        "IIVWT,060.,L,,N,5.14,M,,K",
        "WIMWD,300,T,,M,10,N,,M",
    ],
)
def test_true_wind_alone_is_enough_however_it_is_put(wind):
    rest = b"".join(map(seal, ("HEHDT,0.0,T", "VWVHW,,T,,M,6.0,N,,K", wind)))
    state = replay("-", "--jsonl", input=b"".join(fix(second) + rest for second in range(30)))[-1]
    assert degrees_between(state["twd_deg"], 300) < 1
    assert state["tws_kn"] == pytest.approx(10, abs=0.1)


def test_a_gzip_file_that_is_cut_short_gives_what_it_has_and_says_so(plain):
    found = summary(gzip.compress(plain)[:-2000])
    assert (found["duration_s"] > 10, "cut short" in found["notes"][0]) == (True, True)


def test_a_line_that_has_lost_its_checksum_is_not_taken_for_one_that_never_had_one(plain):
    found = summary(plain + b"$HCHDG,31\r\n")
    assert found["sentences"]["skipped"] == {"no checksum": 1}
    assert found["sentences"]["sources"]["heading"] == "HCHDG"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(seal("HEHDT,0.0,T") * 1_000_000), "over 250 times its size"),
        (bytes(5_000_000), "hold no sentence"),
        (b"PK\x03\x04" + seal("HEHDT,0.0,T"), "this is an archive"),
    ],
    ids=["bomb", "zeros", "zip"],
)
def test_what_is_no_log_is_refused_before_any_of_it_is_sailed(tmp_path, data, message):
    (tmp_path / "log").write_bytes(data)
    with pytest.raises(InputError, match=message):
        next(files.read_sentences(tmp_path / "log"))


def test_a_log_beyond_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "log").open("wb") as sparse:
        sparse.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="20 GB at most"):
        next(files.read_sentences(tmp_path / "log"))


def test_a_log_is_streamed(tmp_path, plain):
    (tmp_path / "log").write_bytes(plain * 150)
    tracemalloc.start()
    bursts = Timeline().place(files.read_sentences(tmp_path / "log"))
    count = sum(len(burst.sentences) for burst in bursts)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (count, peak < len(plain) * 75) == (150 * plain.count(b"\n"), True)
