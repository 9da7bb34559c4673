"""Where the helm page and the routes are served, and to whom."""

import ipaddress
import re

from pydantic import field_validator

from policies.files.settings import Settings


class Web(Settings):
    """The `web` section of the boat file."""

    listen: str = "127.0.0.1:8642"
    hosts: tuple[str, ...] = ()
    """Further names by which this computer is reached, as through a router's DNS or a proxy."""

    @field_validator("listen")
    @classmethod
    def _is_an_address(cls, listen: str) -> str:
        try:
            host, _ = split_address(listen)
            if host != "localhost":
                ipaddress.ip_address(host)
        except ValueError:
            raise ValueError(
                "write an address and a port up to 65535, like 127.0.0.1:8642,"
                " or 0.0.0.0:8642 to let phones in"
            ) from None
        return listen

    @field_validator("hosts")
    @classmethod
    def _are_names(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        if not all(re.fullmatch(r"[\w.-]+", host, re.ASCII) for host in hosts):
            raise ValueError("write bare names, like pilot.lan, with no http:// and no port")
        return tuple(host.lower() for host in hosts)

    @property
    def address(self) -> tuple[str, int]:
        return split_address(self.listen)

    @property
    def everywhere(self) -> bool:
        host, _ = self.address
        return host != "localhost" and ipaddress.ip_address(host).is_unspecified

    @property
    def needs_token(self) -> bool:
        """Whether another computer might reach the server, so that a token is needed."""
        return bool(self.hosts) or not is_loopback(self.address[0])

    @property
    def from_here(self) -> str:
        """The address for a client on this computer."""
        host, port = self.address
        if self.everywhere:
            host = "::1" if ":" in host else "127.0.0.1"
        return join_address(host, port)


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def split_address(address: str) -> tuple[str, int]:
    """Splits `HOST:PORT` into its parts. Raises ValueError if it is malformed."""
    host, _, port = address.rpartition(":")
    if not (host and 0 <= int(port) < 2**16):
        raise ValueError(address)
    return host.strip("[]"), int(port)


def join_address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
