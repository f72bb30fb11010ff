"""Runs a cursor's statement to its end, and keeps the rows for when they are asked for."""

from __future__ import annotations

import re
import sqlite3
from collections import deque
from functools import lru_cache
from typing import Any

_QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|`[^`]*`|\[[^]]*]|--.*|/\*(?s:.*?)(?:\*/|\Z)""")
_RETURNING = re.compile(r"(?<![\w:@$])returning(?![\w$])", re.IGNORECASE)


def has_returning(sql: str) -> bool:
    """A query that only mentions the word must not be read ahead, since its rows may not fit in memory."""
    return _RETURNING.search(sql) is not None and _RETURNING.search(_QUOTED_OR_COMMENT.sub(" ", sql)) is not None


class _KeepsRows(sqlite3.Cursor):
    _kept_rows: deque[Any] | None

    def _take_kept(self, most: int) -> list[Any]:
        """Give all that are left if most is not positive, as sqlite3 does."""
        kept = self._kept_rows or deque()
        rows = [kept.popleft() for _ in range(most if 0 < most < len(kept) else len(kept))]
        factory: Any = self.row_factory
        return rows if factory is None else [factory(self, row) for row in rows]

    def __next__(self) -> Any:
        return self._take_kept(1)[0] if self._kept_rows else super().__next__()

    def fetchone(self) -> Any:
        return self._take_kept(1)[0] if self._kept_rows else super().fetchone()

    def fetchmany(self, size: int | None = None) -> list[Any]:
        size = self.arraysize if size is None else size
        return self._take_kept(size) if self._kept_rows else super().fetchmany(size)

    def fetchall(self) -> list[Any]:
        return self._take_kept(0) if self._kept_rows else super().fetchall()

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
    # The factory that counts is the one that the cursor has when a row is fetched.
    factory, cursor.row_factory = cursor.row_factory, None
    try:
        return deque(sqlite3.Cursor.fetchall(cursor))
    finally:
        cursor.row_factory = factory
