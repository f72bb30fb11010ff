"""Runs a cursor's statement to its end, and keeps the rows for when they are asked for."""

from __future__ import annotations

import sqlite3
from collections import deque
from functools import lru_cache
from itertools import islice
from typing import Any


class _KeepsRows(sqlite3.Cursor):
    _kept_rows: deque[Any] | None

    def __next__(self) -> Any:
        return self._kept_rows.popleft() if self._kept_rows else super().__next__()

    def fetchone(self) -> Any:
        return self._kept_rows.popleft() if self._kept_rows else super().fetchone()

    def fetchmany(self, size: int | None = None) -> list[Any]:
        size = self.arraysize if size is None else size
        if not self._kept_rows:
            return super().fetchmany(size)
        return list(islice(self, size if size > 0 else None))

    def fetchall(self) -> list[Any]:
        return list(self) if self._kept_rows else super().fetchall()

    def close(self) -> None:
        self._kept_rows = None
        super().close()


@lru_cache(maxsize=64)
def _keeping_rows(cursor_class: type) -> type:
    return type(cursor_class.__name__, (cursor_class, _KeepsRows), {})


def read_ahead(cursor: Any) -> deque[Any]:
    """Give the rows, which the cursor must hold as _kept_rows.

    Only such a cursor gets the methods above. On every cursor, they would make a loop over rows half as slow again.
    """
    if not isinstance(cursor, _KeepsRows):
        cursor.__class__ = _keeping_rows(cursor.__class__)
    return deque(sqlite3.Cursor.fetchall(cursor))
