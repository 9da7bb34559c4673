"""Kernels are kept between processes, and what is kept is never trusted blindly."""

import pytest

from policies import kernel_folders
from policies.solvers import compiled


def doubled(value):
    return 2 * value


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(kernel_folders, "_first", [tmp_path / "kernels"])
    monkeypatch.setattr(compiled, "unsaved", [])
    return tmp_path / "kernels"


def had_to_compile():
    kernel = compiled.kernel()(doubled)
    assert kernel(21) == 42
    return bool(kernel.stats.cache_misses)


def test_a_kernel_is_compiled_once_and_again_for_other_source(folder, monkeypatch):
    assert [had_to_compile(), had_to_compile()] == [True, False]
    for release in range(5):
        monkeypatch.setattr(compiled, "_source", lambda release=release: str(release))
        monkeypatch.setattr(compiled, "_IMPORTED", str(release))
        assert had_to_compile()
    assert len([*folder.iterdir()]) == compiled.BUILDS_KEPT


@pytest.mark.parametrize(
    "spoil",
    [
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:-900] + bytes(900)),
        lambda file: file.chmod(0o666),
    ],
    ids=["empty", "zeroed", "open to all"],
)
def test_a_file_that_cannot_be_trusted_is_compiled_again_and_replaced(folder, spoil):
    had_to_compile()
    spoil(*folder.glob("*/*"))
    assert [had_to_compile(), had_to_compile()] == [True, False]


def test_code_is_not_kept_if_the_source_has_changed_under_it(folder, monkeypatch):
    monkeypatch.setattr(compiled, "_source", lambda: "upgraded")
    assert (had_to_compile(), folder.exists()) == (True, False)


def test_a_folder_that_cannot_be_written_costs_only_the_compiling(folder):
    folder.write_text("in the way")
    assert [had_to_compile(), had_to_compile()] == [True, True]
    assert "kernels" in compiled.unsaved[0]
