"""Where the web thread and the tick meet: the newest state one way, and orders the other."""

from collections import deque
from concurrent.futures import Future
from typing import Any

from autopilot.messages import Order

MOST_WAITING = 16

Answer = Future[str | None]
"""The reason for a refusal, or None. An order whose answer is cancelled is never carried out."""


class Desk:
    def __init__(self) -> None:
        self.state: dict[str, Any] = {}
        self._waiting: deque[tuple[Order, Answer]] = deque()

    def submit(self, order: Order) -> Answer | None:
        """None if too many are waiting. There is always room for standby."""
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
