"""A sqlite3 connection whose statements go through the compiler."""

from __future__ import annotations

import sqlite3
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from sqlite3.dump import _iterdump as iterdump  # type: ignore[attr-defined]
from typing import Any

from ._compiler import Plan, ask, prepare
from ._library import fetch, load
from ._parameters import bound
from ._read_ahead import has_returning, read_ahead


class Cursor(sqlite3.Cursor):
    """A cursor that reads its connection's dialect."""

    _counted: int | None = None
    _kept_rows: deque[Any] | None = None  # the rows of a write that has been run to its end

    @property
    def _dialect(self) -> str:
        return getattr(self.connection, "dialect", "sqlite")

    @property
    def rowcount(self) -> int:
        return super().rowcount if self._counted is None else self._counted

    def execute(self, sql: str, parameters: Any = (), /) -> Cursor:
        self._counted = self._kept_rows = None
        plan = prepare(self.connection, sql, self._dialect)
        if plan is None:
            super().execute(sql, parameters)
        else:
            self._run(sql, plan, parameters)
        if self.description is not None and self._commits_after_rows(plan.sql if plan else sql):
            self._kept_rows = read_ahead(self)
        return self

    def _commits_after_rows(self, sql: str) -> bool:
        """A write with RETURNING commits after its last row. If that goes unread, sqlite3 drops any error."""
        return not self.connection.in_transaction and has_returning(sql)

    def executemany(self, sql: str, seq_of_parameters: Iterable[Any], /) -> Cursor:
        self._counted = self._kept_rows = None
        plan = prepare(self.connection, sql, self._dialect)
        commits_each = not _opens_transactions(self.connection) and self._commits_after_rows(plan.sql if plan else sql)
        if plan is None and not commits_each:
            return super().executemany(sql, seq_of_parameters)
        plan = plan or Plan(sql, is_action=False, hides_write=False, parameters=[])
        if not plan.is_action and not plan.hides_write and not commits_each:
            return super().executemany(plan.sql, (bound(plan.parameters, values) for values in seq_of_parameters))
        super().execute("")  # which drops the last statement's rows, even if there are no values
        changes = 0
        for values in seq_of_parameters:
            self._run(sql, plan, values)
            super().fetchall()  # unread rows of RETURNING would keep the transaction from committing
            changes += self._changes()
        self._counted = None if plan.is_action else changes
        return self

    def executescript(self, sql_script: str, /) -> Cursor:
        self._counted = self._kept_rows = None
        if not isinstance(sql_script, str) or "\0" in sql_script:
            super().executescript(sql_script)  # which refuses it before any of it has run
        statements = ask(self.connection, "split", sql_script, self._dialect)
        super().executescript(sql_script if statements is None else "")
        # One at a time, since how each is compiled may depend on what those before it create.
        with _no_implicit_transactions(self.connection):
            for statement in statements or ():
                for _ in self.execute(statement):
                    pass
        return self

    def _run(self, source: str, plan: Plan, values: Any) -> None:
        conn = self.connection
        if plan.hides_write and _opens_transactions(conn) and not conn.in_transaction:
            fetch(conn, f"BEGIN {conn.isolation_level}")
        if plan.is_action:
            super().execute("", values)  # which refuses any values, and drops the last statement's rows
            ask(conn, "perform", source, self._dialect)
            return
        super().execute(plan.sql, bound(plan.parameters, values))
        if plan.hides_write and self.description is None:
            self._counted = self._changes()

    def _changes(self) -> int:
        [(changes,)] = fetch(self.connection, "SELECT changes()")
        return int(changes)


def _opens_transactions(conn: sqlite3.Connection) -> bool:
    follows_isolation_level = not isinstance(getattr(conn, "autocommit", None), bool)
    return follows_isolation_level and conn.isolation_level is not None


@contextmanager
def _no_implicit_transactions(conn: sqlite3.Connection) -> Iterator[None]:
    if not _opens_transactions(conn) or conn.in_transaction:
        yield
        return
    level, conn.isolation_level = conn.isolation_level, None
    try:
        yield
    finally:
        conn.isolation_level = level


class Connection(sqlite3.Connection):
    """For sqlite3.connect(..., factory=Connection). A subclass may set dialect and keep_builtin."""

    dialect = "sqlite"
    keep_builtin = False

    def __init__(self, *args: Any, dialect: str | None = None, keep_builtin: bool | None = None, **options: Any):
        super().__init__(*args, **options)
        self.dialect = (dialect or self.dialect).lower()
        self.keep_builtin = self.keep_builtin if keep_builtin is None else keep_builtin
        try:
            load(self, keep_builtin=self.keep_builtin)
            ask(self, "split", "", self.dialect)  # which refuses an unknown dialect
            if self.dialect == "postgres18":
                self._enforce_foreign_keys()
        except BaseException:
            self.close()
            raise

    def _enforce_foreign_keys(self) -> None:
        # With autocommit=False a transaction is open already, and in one the pragma does nothing.
        reopen = self.in_transaction
        if reopen:
            fetch(self, "COMMIT")
        fetch(self, "PRAGMA foreign_keys = ON")
        if reopen:
            fetch(self, "BEGIN")

    def cursor(self, factory: Any = Cursor) -> Any:
        if isinstance(factory, type) and issubclass(factory, sqlite3.Cursor) and not issubclass(factory, Cursor):
            factory = Cursor if factory is sqlite3.Cursor else type(factory.__name__, (factory, Cursor), {})
        return super().cursor(factory)

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        cursor: Cursor = self.cursor()
        return cursor.execute(sql, parameters)

    def executemany(self, sql: str, parameters: Iterable[Any], /) -> sqlite3.Cursor:
        cursor: Cursor = self.cursor()
        return cursor.executemany(sql, parameters)

    def executescript(self, sql_script: str, /) -> sqlite3.Cursor:
        cursor: Cursor = self.cursor()
        return cursor.executescript(sql_script)

    def iterdump(self, **options: Any) -> Any:
        """sqlite3 dumps by queries of its own, which must keep SQLite's meaning, and may read a stale view."""
        return iterdump(_Uncompiled(self), **options)


class _Uncompiled:
    def __init__(self, conn: sqlite3.Connection) -> None:
        self._conn = conn

    def cursor(self) -> sqlite3.Cursor:
        return sqlite3.Cursor(self._conn)


def connect(
    database: Any,
    *,
    dialect: str | None = None,
    keep_builtin: bool | None = None,
    factory: type[Connection] = Connection,
    **options: Any,
) -> Connection:
    """Open a database as sqlite3.connect does, with the same options. The dialect is sqlite unless one is given."""
    if not issubclass(factory, Connection):
        raise TypeError("factory must be a subclass of sqlite_jsonb.Connection")
    return factory(database, dialect=dialect, keep_builtin=keep_builtin, **options)
