"""`init` and `check` on a folder that is laid out as each Raspberry Pi's system is."""

import pytest
from click.testing import CliRunner

from autopilot.cli import main
from autopilot.config.boat import BoatFile
from autopilot.dockside import raspberry_pi

PI_4 = "Raspberry Pi 4 Model B Rev 1.4"
PI_5 = "Raspberry Pi 5 Model B Rev 1.0"


@pytest.fixture
def board(tmp_path, monkeypatch):
    def build(model, serial0="ttyS0", chips=("107d517a80.pwm", None, "1f00098000.pwm")):
        root = tmp_path / "root"
        for folder in ("proc/device-tree", "dev"):
            (root / folder).mkdir(parents=True)
        (root / "proc/device-tree/model").write_text(f"{model}\0")
        (root / "dev/serial0").symlink_to(serial0)
        for number, device in enumerate(chips):
            if device:
                (chip := root / f"sys/class/pwm/pwmchip{number}").mkdir(parents=True)
                (chip / "device").symlink_to(f"../../../{device}")
        monkeypatch.setattr(raspberry_pi, "ROOT", root)

    return build


def notes(**drive):
    settings = BoatFile.model_validate({"polar": "boat.pol", "length_m": 10, "drive": drive})
    return " ".join(raspberry_pi.wiring_notes(settings))


@pytest.mark.parametrize(
    ("model", "port"),
    [(PI_4, "/dev/serial0"), (PI_5, "/dev/ttyAMA0"), ("Another board", "/dev/serial0")],
)
def test_init_suggests_the_port_that_is_on_the_header(board, tmp_path, model, port):
    board(model)
    assert CliRunner().invoke(main, ["init", str(tmp_path)]).exit_code == 0
    assert f"{{type: pypilot, port: {port}}}" in (tmp_path / "boat.yaml").read_text()


@pytest.mark.parametrize(
    ("model", "serial0", "right", "wrong", "cause"),
    [
        (PI_4, "ttyS0", "/dev/serial0", "/dev/ttyAMA0", "Bluetooth"),
        (PI_5, "ttyAMA10", "/dev/ttyAMA0", "/dev/serial0", "debug connector"),
    ],
)
def test_a_port_that_is_not_on_the_header_is_noted(board, model, serial0, right, wrong, cause):
    board(model, serial0)
    assert notes(type="pypilot", port=right) == ""
    assert cause in notes(type="pypilot", port=wrong)


def test_with_bluetooth_turned_off_the_first_uart_is_on_the_header(board):
    board(PI_4, "ttyAMA0")
    assert notes(type="pypilot", port="/dev/ttyAMA0") == ""


def test_on_a_pi_5_the_chip_and_channel_of_gpio18_are_named(board):
    board(PI_5)
    assert "`chip: /sys/class/pwm/pwmchip2`" in notes(type="pwm")
    assert "channel 0 is GPIO12. For GPIO18, set `channel: 2`" in notes(type="pwm")
    assert notes(type="pwm", chip="/sys/class/pwm/pwmchip2", channel=2) == ""


def test_on_a_pi_4_the_default_pwm_channel_is_right(board):
    board(PI_4)
    assert notes(type="pwm") == ""


def test_check_shows_the_note(board, tmp_path, no_pilot):
    board(PI_5, chips=())
    CliRunner().invoke(main, ["init", str(tmp_path)])
    path = tmp_path / "boat.yaml"
    drive = "drive: {type: pwm, chip: pwmchip0}"
    path.write_text(f"polar: demo.pol\nlength_m: 10\nweb: {{listen: '{no_pilot}'}}\n{drive}\n")
    assert "Add `dtoverlay=pwm`" in CliRunner().invoke(main, ["check", str(path)]).stdout
