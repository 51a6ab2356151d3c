"""Has phones take turns, so that the lecturer never waits behind a whole hall.

The event loop does all that is ready before it looks at its sockets again, and a worker takes its
jobs in order. So 200 phones that were let in at once would all come before the lecturer.
"""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Hashable

from starlette.requests import Request
from starlette.responses import Response

from .cache import BoundedCache

_PHONES_A_TURN = 8
_CLIENT_HAS_LEFT = 499  # a status that nobody receives, as proxies log it


class Turns:
    """Lets a few phones go on at a time. In between, the event loop serves everybody else."""

    def __init__(self) -> None:
        self._waiting: deque[asyncio.Future[None]] = deque()

    async def take(self) -> None:
        """Wait for the next free turn."""
        loop = asyncio.get_running_loop()
        if not self._waiting:
            loop.call_soon(self._let_some_go)
        self._waiting.append(turn := loop.create_future())
        await turn

    def _let_some_go(self) -> None:
        for _ in range(min(_PHONES_A_TURN, len(self._waiting))):
            if not (turn := self._waiting.popleft()).cancelled():
                turn.set_result(None)
        if self._waiting:
            asyncio.get_running_loop().call_soon(self._let_some_go)


class AnswerQueue:
    """Answers phones in their order of asking, and keeps each answer for those who ask the same.

    Args:
        at_once: how many answers may be in the making.
        capacity: how many bytes of answers are kept. The latest is kept whatever its size.
    """

    def __init__(self, at_once: int, capacity: int) -> None:
        self._places = asyncio.Semaphore(at_once)
        self._kept = BoundedCache[Response](capacity, _size_of)
        self._turns = Turns()

    async def answer(
        self, request: Request, key: Hashable | None, make: Callable[[], Awaitable[Response]]
    ) -> Response:
        """Return the response kept under `key`, or else wait for a place and `make` it.

        A response is not kept if it is a failure, or if `key` is None.
        """
        if not (response := self._kept.get(key)):
            async with self._places:
                if not (response := self._kept.get(key)):
                    if await request.is_disconnected():
                        return Response(status_code=_CLIENT_HAS_LEFT)
                    response = await make()
                    if key is not None and response.status_code == 200:
                        self._kept.put(key, response)
        await self._turns.take()
        # A copy, because middleware changes the headers of the response that it sends.
        return Response(response.body, response.status_code, response.headers)


def _size_of(response: Response) -> int:
    """Return roughly how many bytes a kept response takes, with its headers and its key."""
    return len(response.body) + 2000
