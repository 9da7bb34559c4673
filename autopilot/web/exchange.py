"""Where the web thread and the tick meet: the newest state one way, and orders the other."""

import threading
from collections import deque
from concurrent.futures import Future

from autopilot.messages import Order
from autopilot.readout.chart import Scene
from autopilot.readout.units import State
from autopilot.web.history import History

MOST_WAITING = 16
LONGEST_WAIT_S = 0.05
"""A thread gives way for no longer than this, so that a hung tick does not hang the routes."""

Answer = Future[str | None]
"""The reason for a refusal, or None. An order whose answer is cancelled is never carried out."""


class RightOfWay:
    """Gives the tick priority over other threads for the interpreter.

    The tick enters this context and never waits. Other threads wait in `give_way` until it leaves.
    """

    def __init__(self) -> None:
        self._clear = threading.Event()
        self._clear.set()

    def __enter__(self) -> None:
        self._clear.clear()

    def __exit__(self, *_: object) -> None:
        self._clear.set()

    def give_way(self) -> None:
        if not self._clear.is_set():
            self._clear.wait(LONGEST_WAIT_S)


class Exchange:
    """Passes the newest state from the tick to the web thread, and orders back to the tick."""

    def __init__(self, replay: bool = False) -> None:
        self.replay = replay
        self.state: State = {}
        self.scene = Scene(0, (), 0, 0.0, None, None)
        self.history = History()
        self.jumps = 0
        """It counts the times that a replay has gone to another moment."""
        self.right_of_way = RightOfWay()
        self._waiting: deque[tuple[Order, Answer]] = deque()

    def publish(self, state: State, scene: Scene) -> None:
        self.state, self.scene = state, scene
        self.history.add(state)

    def submit(self, order: Order) -> Answer | None:
        """Queues an order, or gives None if too many are waiting. Standby is always queued."""
        if len(self._waiting) >= MOST_WAITING and order.command != "standby":
            return None
        answer: Answer = Future()
        self._waiting.append((order, answer))
        return answer

    def collect(self) -> list[tuple[Order, Answer]]:
        waiting = [self._waiting.popleft() for _ in range(len(self._waiting))]
        return [
            (order, answer) for order, answer in waiting if answer.set_running_or_notify_cancel()
        ]
