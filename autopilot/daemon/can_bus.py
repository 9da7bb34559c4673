"""Listens to an NMEA 2000 bus through Linux's SocketCAN. It never sends."""

import errno
import socket
from contextlib import suppress
from struct import Struct

from autopilot.config.links import Address
from autopilot.daemon.ports import KeptLine
from autopilot.inputs.nmea2000 import WANTED

MOST_FRAMES = 1000
"""No more are read in one tick. A full bus carries 180."""
_FRAME = Struct("=IB3x8s")
"""This is Linux's `struct can_frame`: the identifier with its flags, the length and the data."""
_FILTER = Struct("=II")
_EXTENDED = 0x8000_0000
_FLAGS = 0xE000_0000
"""The other two flags mark a remote request and an error."""
_PGN_BITS = 0x3FFFF << 8
_REASONS = {
    errno.ENODEV: "there is no such interface. See `ip link`",
    errno.EAFNOSUPPORT: "the kernel has no CAN, or the service is not allowed AF_CAN",
    errno.ENETDOWN: "it is down. Bring it up at 250000 bit/s",
}


class CanLine(KeptLine[socket.socket]):
    """Gives each frame as a line of candump's, which is how the black box then keeps it."""

    def __init__(self, name: str, address: Address, reads: bool) -> None:
        self._interface = address.host
        super().__init__(name)

    def _open(self) -> socket.socket:
        if not hasattr(socket, "AF_CAN"):
            raise OSError(errno.EAFNOSUPPORT, "")
        link = socket.socket(socket.AF_CAN, socket.SOCK_RAW, socket.CAN_RAW)
        try:
            filters = (_FILTER.pack(_EXTENDED | pgn << 8, _EXTENDED | _PGN_BITS) for pgn in WANTED)
            link.setsockopt(socket.SOL_CAN_RAW, socket.CAN_RAW_FILTER, b"".join(filters))
            link.bind((self._interface,))
            # An interface that is down can be bound, and says so only afterwards.
            if failure := link.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR):
                raise OSError(failure, "")
        except OSError:
            link.close()
            raise
        link.setblocking(False)
        return link

    def _read(self, link: socket.socket) -> bytes:
        lines = []
        with suppress(BlockingIOError):
            for _ in range(MOST_FRAMES):
                identifier, length, data = _FRAME.unpack(link.recv(_FRAME.size))
                if identifier & _FLAGS == _EXTENDED and length:
                    text = data[:length].hex().encode()
                    lines.append(b"can %08X#%b\n" % (identifier & ~_FLAGS, text))
        return b"".join(lines)

    def _write(self, link: socket.socket, data: bytes) -> None:
        """The pilot has no address on the bus, so what it is given is dropped."""

    def _explain(self, error: Exception) -> str:
        return _REASONS.get(getattr(error, "errno", 0), str(error).lower())
