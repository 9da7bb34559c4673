"""A card that flips one bit of a policy file."""

import io
import pickle
import zipfile
from pathlib import Path

import pytest

from policies import InputError, load_policy

SAMPLES = Path(__file__).parents[1] / "release" / "version-1"
MEMBER_START = 170
"""Each member's headers and code tables take this many bytes."""
DIRECTORY = 450
"""The list of members at the file's end takes this many."""


def places(whole):
    """Every byte that gives the file its shape, and a sample of the rest."""
    starts = [member.header_offset for member in zipfile.ZipFile(io.BytesIO(whole)).infolist()]
    shaping = {at for start in starts for at in range(start, start + MEMBER_START)}
    return sorted({*shaping, *range(len(whole))[-DIRECTORY:], *range(0, len(whole), 61)})


@pytest.mark.parametrize(
    "planner", ["radial", pytest.param("shifting", marks=pytest.mark.long), "learned"]
)
@pytest.mark.long
def test_a_flipped_bit_is_reported_as_damage_or_changes_nothing(tmp_path, planner):
    whole, path = (SAMPLES / f"{planner}.npz").read_bytes(), tmp_path / "policy.npz"
    sound, refusals = pickle.dumps(load_policy(SAMPLES / f"{planner}.npz")), []
    for at in places(whole):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1 :])
        try:
            loaded = load_policy(path)
        except InputError as error:
            refusals.append(error.problem)
        else:
            assert pickle.dumps(loaded) == sound, at
    assert len(refusals) > 500
    assert [problem for problem in refusals if "is damaged" not in problem] == []


def test_a_file_that_is_not_there_is_not_called_damaged(tmp_path):
    with pytest.raises(InputError, match="cannot read the policy: no such file"):
        load_policy(tmp_path / "policy.npz")
