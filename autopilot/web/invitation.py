"""The token, and the links and QR code that hand it to a phone."""

import io
import ipaddress
import re
import secrets
import socket
from contextlib import suppress
from pathlib import Path

from autopilot.config.web import Web, join_address
from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.files.text import read_text

FILE_NAME = "token"
RANDOM_BYTES = 16


def read_token(state_dir: Path) -> str:
    """Reads the saved token. Raises InputError if it is missing or malformed."""
    path = state_dir / FILE_NAME
    with suppress(PermissionError):
        if not path.exists():
            raise InputError(path, "there is no token yet. The pilot makes one as it starts.")
    token = read_text(path, "token", 1000).strip()
    if not re.fullmatch(r"[\w-]{16,}", token, re.ASCII):
        raise InputError(path, "a token is 16 or more letters and digits. Delete the file.")
    return token


def keep_token(state_dir: Path) -> tuple[str, bool]:
    """Gives the saved token or else a new one, and whether it is on disk for others to read."""
    try:
        return read_token(state_dir), True
    except InputError:
        token = secrets.token_urlsafe(RANDOM_BYTES)
    try:
        write_atomically(state_dir / FILE_NAME, f"{token}\n".encode(), mode=0o600)
    except OSError:
        return token, False
    return token, True


def links(web: Web, token: str | None) -> list[str]:
    """Gives the links to the helm page, with the likeliest first.

    The token follows a #, so no browser sends it or logs it.
    """
    host, port = web.address
    hosts = [*web.hosts, *(_own_addresses(":" in host) if web.everywhere else [])]
    addresses = [join_address(each, port) for each in hosts] + [web.from_here]
    return [f"http://{address}/{f'#token={token}' if token else ''}" for address in addresses]


def qr_code(link: str) -> str:
    """Draws a QR code for a terminal. It sets its own colours, as cameras want dark on light."""
    import segno

    drawing = io.StringIO()
    segno.make(link, micro=False).terminal(drawing, compact=True)
    return "\n".join(f"\x1b[97;40m{line}\x1b[0m" for line in drawing.getvalue().splitlines())


def _own_addresses(version_6: bool) -> list[str]:
    """Lists this computer's network addresses, or its `.local` name if the system will not."""
    import ifaddr

    try:
        every = [ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips]
    except OSError:
        return [f"{socket.gethostname().lower().partition('.')[0]}.local"]
    found = (ipaddress.ip_address(ip if isinstance(ip, str) else ip[0]) for ip in every)
    return [
        str(ip)
        for ip in found
        if (ip.version == 6) == version_6 and not (ip.is_loopback or ip.is_link_local)
    ]
