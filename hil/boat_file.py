"""Writes the files that a pilot needs to sail a scenario: boat file, polar and route."""

from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import yaml

from hil.robot_settings import Winch
from hil.scenario import DEMO_LENGTH_M, Mark, Scenario
from hil.shore import write_islands
from policies.catalogue import SHIPPED
from policies.files.errors import InputError
from policies.files.polar.writing import polar_text

BANNER = "# Written by the simulator, which will write it again.\n"
IMU_FOLDER = "iio"
SHEET_PORT = "sheet"


def write_boat_file(
    scenario: Scenario, folder: Path, nmea_port: str, drive_port: str, **settings: Any
) -> Path:
    """`settings` are further keys of the boat file."""
    boat, crew, real = scenario.boat, scenario.crew, scenario.drive.type == "real"
    path = folder / "boat.yaml"
    names = "boat.yaml", "boat.pol", "course.gpx", "islands.geojson", "coast.geojson"
    taken = any((folder / name).exists() for name in names)
    if taken and not (path.exists() and path.read_bytes().startswith(BANNER.encode())):
        raise InputError(
            folder, "it holds a boat's files, which would be lost. Use another folder."
        )
    folder.mkdir(parents=True, exist_ok=True)
    polar = boat.polar or SHIPPED / "demo.pol"
    scaled = not boat.polar and boat.length_m != DEMO_LENGTH_M
    (folder / "boat.pol").write_bytes(
        polar_text(scenario.polar()).encode() if scaled else polar.read_bytes()
    )
    drive: dict[str, Any] = {"type": "pypilot" if real else scenario.drive.type, "port": drive_port}
    if scenario.drive.type == "pwm":
        drive["chip"] = drive.pop("port")
    elif scenario.drive.type == "nmea":
        drive["reference"] = scenario.drive.reference
    elif not scenario.drive.rudder_sensor and drive["type"] == "pypilot":
        drive["rudder_sensor"] = False
    line = {"port": nmea_port, "baud": scenario.instruments.baud}
    emergency = {"emergency": True} if crew.emergency else {}
    contents = {
        "polar": "boat.pol",
        "length_m": boat.length_m,
        "inputs": [line | {"send": ["RSA"]} if real else line],
        "drive": drive,
        "arrival_radius_m": scenario.arrival_radius_m,
        "manoeuvres": {"tack": crew.tack, "gybe": crew.gybe} | emergency,
        "resume": crew.resume,
    }
    if any(mark.leave_to for mark in scenario.marks):
        contents["marks"] = [_typed(scenario, mark) for mark in scenario.marks]
    elif scenario.marks:
        _route(scenario).write(folder / "course.gpx", encoding="utf-8", xml_declaration=True)
        contents["route"] = "course.gpx"
    if scenario.forecast and scenario.forecast.told:
        contents["forecast"] = str(scenario.forecast.file.absolute())
    if crew.steers:
        del contents["drive"]
    if scenario.winch:
        contents["sheet"] = _sheet(scenario, scenario.winch, folder)
    if not boat.polar_known:
        del contents["polar"]
    if imu := scenario.instruments.imu:
        contents["imu"] = {"folder": IMU_FOLDER, "self_calibrating": imu.self_calibrating}
    contents |= _write_coast(scenario, folder) | scenario.boat_file | settings
    path.write_text(BANNER + yaml.safe_dump(contents, sort_keys=False), encoding="utf-8")
    return path


def _sheet(scenario: Scenario, winch: Winch, folder: Path) -> dict[str, Any]:
    sheet: dict[str, Any] = {"type": winch.type, "rig": winch.rig, "travel_s": winch.travel_s}
    if winch.type == "pwm":
        sheet["chip"] = str(folder / SHEET_PORT)
    elif winch.own_port or scenario.drive.type != "maestro":
        sheet["port"] = str(folder / SHEET_PORT)
    return sheet


def _write_coast(scenario: Scenario, folder: Path) -> dict[str, Any]:
    coast, avoid = scenario.coast, []
    if coast.islands:
        write_islands(scenario, folder / "islands.geojson")
        avoid.append("islands.geojson")
    if coast.file:
        (folder / "coast.geojson").write_bytes(coast.file.read_bytes())
        avoid.append("coast.geojson")
    keys = {"avoid": avoid, "clearance_m": coast.clearance_m, "corridor_m": coast.corridor_m}
    return {key: value for key, value in keys.items() if value}


def _typed(scenario: Scenario, mark: Mark) -> dict[str, Any]:
    """GPX cannot say on which side to leave a mark."""
    lat, lon = scenario.start.position.moved(mark.offset)
    side = {"leave_to": mark.leave_to} if mark.leave_to else {}
    return {"name": mark.name, "lat": round(lat, 7), "lon": round(lon, 7), **side}


def _route(scenario: Scenario) -> ElementTree.ElementTree:
    header = {"version": "1.1", "creator": "hil", "xmlns": "http://www.topografix.com/GPX/1/1"}
    gpx = ElementTree.Element("gpx", header)
    route = ElementTree.SubElement(gpx, "rte")
    for mark in scenario.marks:
        lat, lon = scenario.start.position.moved(mark.offset)
        point = ElementTree.SubElement(route, "rtept", lat=f"{lat:.7f}", lon=f"{lon:.7f}")
        ElementTree.SubElement(point, "name").text = mark.name
    ElementTree.indent(gpx)
    return ElementTree.ElementTree(gpx)
