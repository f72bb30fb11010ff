"""Sends the SQL box and canned queries through the compiler.

Datasette has no hook for that, so its methods are wrapped. Its own queries keep SQLite's meaning, and it
still runs every statement itself, on its read-only connections and under its time limit.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any
from urllib.parse import parse_qs

from datasette.database import Database

from .._compiler import ask, prepare
from .._parameters import bound
from .config import can_load, config_of, set_up

_visitors_sql: ContextVar[frozenset[str]] = ContextVar("visitors_sql", default=frozenset())

_COLONS_OF_NO_PARAMETER = re.compile(
    r"""
    (?P<kept> '[^']*' | "[^"]*" | --[^\n]* | /\*.*?(?:\*/|\Z) )
    | ::                                                # a cast
    | (?<![\w$]) (?P<tag>\$\w*\$) .*? (?:(?P=tag)|\Z)   # a string in dollar quotes
    | (?<=[\d\[]) : (?=\d)                              # a slice
    """,
    re.VERBOSE | re.DOTALL,
)


def noting_visitors_sql(app: Any) -> Any:
    async def noting(scope: dict[str, Any], receive: Any, send: Any) -> None:
        arguments = parse_qs(scope.get("query_string", b"").decode("latin-1"))
        token = _visitors_sql.set(frozenset(sql.strip() for sql in arguments.get("sql", ())))
        try:
            await app(scope, receive, send)
        finally:
            _visitors_sql.reset(token)

    return noting


def install() -> None:
    from datasette.views import database as views

    for name in ("execute", "execute_write", "analyze_sql"):
        if hasattr(Database, name):
            setattr(Database, name, _compiling(getattr(Database, name), serves_box=name == "execute"))
    views.derive_named_parameters = _ignoring_casts(views.derive_named_parameters)


def _ignoring_casts(derive: Callable[..., Any]) -> Callable[..., Any]:
    def wrapped(*arguments: Any) -> Any:
        *database, sql = arguments  # 0.65 passes the database
        return derive(*database, _COLONS_OF_NO_PARAMETER.sub(lambda found: found["kept"] or " ", sql))

    return wrapped


def _compiling(method: Callable[..., Any], *, serves_box: bool) -> Callable[..., Any]:
    @wraps(method)
    async def wrapped(db: Any, sql: str, params: Any = None, *args: Any, **options: Any) -> Any:
        is_canned = type(params).__name__ == "MagicParameters"
        is_visitors = is_canned or (serves_box and sql.strip() in _visitors_sql.get())
        return await method(_Database(db) if is_visitors and can_load() else db, sql, params, *args, **options)

    return wrapped


class _Proxy:
    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


class _Database(_Proxy):
    """Hands the work of one statement a connection that compiles."""

    def __getattr__(self, name: str) -> Any:
        db, found = self._real, super().__getattr__(name)
        if name.lstrip("_") not in ("execute_fn", "execute_write_fn", "execute_isolated_fn"):
            return found
        dialect = config_of(db.ds, db.name).dialect

        def run(work: Callable[[Any], Any], **options: Any) -> Any:
            def compiling(conn: Any) -> Any:
                if name == "execute_isolated_fn":  # Datasette shows that connection to no plugin
                    set_up(conn, db.name, db.ds)
                return work(_Connection(conn, dialect))

            return found(compiling, **options)

        return run


class _Connection(_Proxy):
    def __init__(self, real: Any, dialect: str) -> None:
        super().__init__(real)
        self.dialect = dialect

    def __enter__(self) -> Any:
        return self._real.__enter__()

    def __exit__(self, *failure: object) -> Any:
        return self._real.__exit__(*failure)

    def cursor(self) -> _Cursor:
        return _Cursor(self._real.cursor(), self.dialect)

    def execute(self, sql: str, values: Any = ()) -> Any:
        return self.cursor().execute(sql, values)


class _Cursor(_Proxy):
    def __init__(self, real: Any, dialect: str) -> None:
        super().__init__(real)
        self.dialect = dialect

    def execute(self, sql: str, values: Any = ()) -> Any:
        plan = prepare(self.connection, sql, self.dialect)
        if plan is None:
            return self._real.execute(sql, values)
        if plan.is_action:
            ask(self.connection, "perform", sql, self.dialect)  # which the lock refuses, in its own words
            return self._real
        return self._real.execute(plan.sql, bound(plan.parameters, values))
