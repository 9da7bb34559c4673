"""The `inputs` and `outputs` of the boat file, and the names of ports."""

import re
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from policies.files.settings import Settings

SIGNAL_K_PORTS = {"signalk": 3000, "ws": 80, "wss": 443}
USUAL_PORTS = {"tcp": 10110, "udp": 10110, "gpsd": 2947, "tcp-server": 10110, "can": 0}
USUAL_PORTS |= SIGNAL_K_PORTS

Gateway = Literal["ngt-1", "ikonvert"]
GATEWAY_BAUDS: dict[Gateway, int] = {"ngt-1": 115_200, "ikonvert": 230_400}

Sent = Literal["MWV", "MWD", "VDR", "HSC", "RSA", "XTE"]


class Address(NamedTuple):
    scheme: str
    host: str
    """It is empty to mean all of this computer's addresses."""
    port: int


def network_address(name: str) -> Address | None:
    """Parses a port's name, and gives None for a serial port. Raises ValueError if malformed."""
    if "://" not in name:
        if re.fullmatch(r"[\w.-]+:\d+", name):
            raise ValueError(f"write tcp://{name} or udp://{name}")
        return None
    parts = urlsplit(name)
    if parts.scheme not in USUAL_PORTS:
        raise ValueError(f"use {', '.join(f'{each}://' for each in USUAL_PORTS)} or a serial port")
    if parts.scheme == "can":
        if not re.fullmatch(r"[\w.-]{1,15}", parts.netloc, re.ASCII):
            raise ValueError("name the interface, like can://can0")
        return Address("can", parts.netloc, 0)
    if parts.port == 0 or not (parts.hostname or parts.scheme in ("udp", "tcp-server")):
        usual = USUAL_PORTS[parts.scheme]
        raise ValueError(f"give a host and a port, like {parts.scheme}://192.168.1.1:{usual}")
    return Address(parts.scheme, parts.hostname or "", parts.port or USUAL_PORTS[parts.scheme])


def _locate(port: str, info: ValidationInfo) -> str:
    if network_address(port) or re.fullmatch(r"COM\d+", port):
        return port
    return str((info.context or Path()) / Path(port).expanduser())


PortName = Annotated[str, Field(pattern=r"^[^\x00]+$"), AfterValidator(_locate)]
Baud = Annotated[int, Field(ge=300, le=4_000_000)]


class Input(Settings):
    port: PortName
    baud: Baud = 4800
    checksums: Literal["required", "optional"] = "required"
    send: tuple[Sent, ...] = ()
    gateway: Gateway | None = None
    """This NMEA 2000 gateway is on the port, and must be told to start."""

    @model_validator(mode="before")
    @classmethod
    def _at_the_gateways_baud(cls, given: object) -> object:
        if isinstance(given, dict):
            for gateway, baud in GATEWAY_BAUDS.items():
                if given.get("gateway") == gateway:
                    return {"baud": baud} | given
        return given

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        address = network_address(self.port)
        if address and address.scheme == "tcp-server":
            raise ValueError("`tcp-server://` is for outputs. Use tcp:// or udp://")
        if address and address.scheme != "tcp" and self.send:
            raise ValueError(f"nothing can be sent back on {address.scheme}://. Use `outputs`")
        if self.gateway and (self.send or (address and address.scheme != "tcp")):
            raise ValueError("a `gateway` needs a serial port or tcp://, and takes no `send`")
        return self


class Output(Settings):
    port: PortName
    baud: Baud = 4800
    send: tuple[Sent, ...] = ("MWV", "MWD", "VDR", "HSC", "RSA")

    @model_validator(mode="after")
    def _can_be_written(self) -> Self:
        check_writable(self.port)
        return self


def check_writable(port: str) -> None:
    address = network_address(port)
    if address and address.scheme in ("gpsd", "can", *SIGNAL_K_PORTS):
        raise ValueError(
            f"{address.scheme} takes no sentences. Use tcp://, tcp-server:// or udp://"
        )
    if address and address.scheme == "udp" and not address.host:
        raise ValueError("say where to send it, like udp://192.168.1.255:10110")
