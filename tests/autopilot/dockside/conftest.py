import socket

import pytest


@pytest.fixture
def no_pilot():
    """A `web.listen` at which nothing can be listening, because the test holds its port."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"
