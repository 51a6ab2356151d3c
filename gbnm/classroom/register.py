"""The classes of one server, by their codes."""

import secrets

from . import limits
from .classroom import Classroom
from .messages import Ending, Refusal

# No vowels, so that a code spells no word, and no two characters that look alike.
_ALPHABET = "34679CDFHJKMNPRTWX"
_CODE_LENGTH = 5
_ENDINGS_KEPT = 1000

ENDED = "This class has ended."
EXPIRED = f"This class has ended, because nothing happened in it for {limits.IDLE_HOURS} hours."
STRANDED = "This class has ended, because its lecturer had left and the server needed the room."
UNKNOWN = (
    "There is no class with this code. Check the code on the screen. "
    "If the server was restarted, the lecturer has to start a new class."
)
LOST = (
    "The server no longer has this class, probably because it was restarted. "
    "You can go on without it, or start a new class."
)


class Register:
    """Starts, finds and ends classes. It remembers why the latest ones ended."""

    def __init__(self) -> None:
        self._classes: dict[str, Classroom] = {}
        self._endings: dict[str, str] = {}
        # By secret, for a lecturer who was not connected when the class ended.
        self._last_counts: dict[str, str] = {}

    @property
    def is_full(self) -> bool:
        return len(self._classes) >= limits.CLASSES

    def start(self, now: float) -> Classroom:
        if self.is_full:
            raise Refusal(
                f"This server already has {limits.CLASSES} classes, which is its limit.",
                is_final=True,
            )
        code = ""
        while not code or code in self._classes or code in self._endings:
            code = "".join(secrets.choice(_ALPHABET) for _ in range(_CODE_LENGTH))
        self._classes[code] = Classroom(code, now)
        return self._classes[code]

    def find(self, typed: str) -> Classroom:
        """Return the class with a code, in which case and spaces do not matter."""
        code = "".join(typed.split()).upper()
        if code not in self._classes:
            raise Refusal(self._endings.get(code, UNKNOWN), is_final=True)
        return self._classes[code]

    def resume(self, code: str, secret: str) -> Classroom:
        """Return a class to the holder of its secret."""
        if not (found := self._classes.get(code)):
            raise Ending(self._endings.get(code, LOST), self._last_counts.get(secret))
        if not (secret.isascii() and secrets.compare_digest(secret, found.secret)):
            raise Refusal("Only the browser that started this class can lead it.", is_final=True)
        return found

    def end(self, code: str, reason: str) -> None:
        """Forget all of a class but its code, why it ended and its counts."""
        ended = self._classes.pop(code)
        self._endings[code] = reason
        if counts := ended.csv():
            self._last_counts[ended.secret] = counts
        for kept, most in ((self._endings, _ENDINGS_KEPT), (self._last_counts, limits.CLASSES)):
            if len(kept) > most:
                del kept[next(iter(kept))]

    def idle(self, now: float) -> list[str]:
        """Return the codes of the classes that are due to expire."""
        since = now - 3600 * limits.IDLE_HOURS
        return [code for code, each in self._classes.items() if each.last_move <= since]
