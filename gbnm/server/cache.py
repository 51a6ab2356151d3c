"""A cache that all visitors share, bounded by the size of what it holds."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

Value = TypeVar("Value")


class BoundedCache(Generic[Value]):
    """A thread-safe cache whose values' sizes add up to at most `capacity`.

    It drops the least recently used values first. The last one stays even if it alone is too large.
    """

    def __init__(self, capacity: int, size_of: Callable[[Value], int]) -> None:
        self._capacity, self._size_of = capacity, size_of
        self._entries: OrderedDict[Hashable, tuple[Value, int]] = OrderedDict()
        self._lock = threading.Lock()
        self.size = 0

    def get(self, key: Hashable) -> Value | None:
        """Return the value of `key` and mark it as recently used, or return None."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Value) -> Value:
        """Store `value` in place of any that `key` has, and return it."""
        size = self._size_of(value)
        with self._lock:
            _, replaced = self._entries.pop(key, (None, 0))
            self._entries[key] = value, size
            self.size += size - replaced
            while self.size > self._capacity and len(self._entries) > 1:
                self.size -= self._entries.popitem(last=False)[1][1]
        return value
