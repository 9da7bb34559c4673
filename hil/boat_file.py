"""Writes the files that a pilot needs to sail a scenario: boat file, polar and route."""

from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import yaml

from hil.scenario import DEMO_LENGTH_M, Scenario
from policies.catalogue import SHIPPED
from policies.polar import Polar
from policies.units import DEGREE, KNOT


def write_boat_file(
    scenario: Scenario, folder: Path, nmea_port: str, drive_port: str, **settings: Any
) -> Path:
    """`settings` are further keys of the boat file."""
    boat, crew, real = scenario.boat, scenario.crew, scenario.drive.type == "real"
    folder.mkdir(parents=True, exist_ok=True)
    polar = boat.polar or SHIPPED / "demo.pol"
    if not boat.polar and boat.length_m != DEMO_LENGTH_M:
        polar = folder / "boat.pol"
        polar.write_text(_polar_table(scenario.polar()), encoding="utf-8")
    drive = {"type": "pypilot" if real else scenario.drive.type, "port": drive_port}
    if scenario.drive.type == "pwm":
        del drive["port"]
    elif scenario.drive.type == "nmea":
        drive["reference"] = scenario.drive.reference
    line = {"port": nmea_port, "baud": scenario.instruments.baud}
    contents = {
        "polar": str(polar),
        "length_m": boat.length_m,
        "inputs": [line | {"send": ["RSA"]} if real else line],
        "drive": drive,
        "arrival_radius_m": scenario.arrival_radius_m,
        "manoeuvres": {"tack": crew.tack, "gybe": crew.gybe},
        "resume": crew.resume,
    }
    if scenario.marks:
        _route(scenario).write(folder / "course.gpx", encoding="utf-8", xml_declaration=True)
        contents["route"] = "course.gpx"
    path = folder / "boat.yaml"
    path.write_text(yaml.safe_dump(contents | settings, sort_keys=False), encoding="utf-8")
    return path


def _polar_table(polar: Polar) -> str:
    rows = [["TWA\\TWS", *(f"{wind / KNOT:g}" for wind in polar.wind_speeds)]]
    for angle, speeds in zip(polar.angles, polar.speeds, strict=True):
        rows.append([f"{angle / DEGREE:g}", *(f"{speed / KNOT:.2f}" for speed in speeds)])
    return "".join("\t".join(row) + "\n" for row in rows)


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
