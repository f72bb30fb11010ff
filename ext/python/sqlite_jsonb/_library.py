"""Finds the library, and loads it into a connection."""

from __future__ import annotations

import os
import sqlite3
import sys
import warnings
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

_STALE_VIEWS = "SELECT message FROM jsonb_warnings WHERE sqlstate = '55000'"


def loadable_path() -> str:
    """Return the path of the library, for any host that loads SQLite extensions."""
    suffix = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return str(Path(__file__).with_name(f"jsonb.{suffix}"))


def load(conn: sqlite3.Connection, *, keep_builtin: bool = False) -> None:
    """Add the functions to a connection. It leaves the loading of extensions switched off.

    With keep_builtin, the name jsonb_each stays SQLite's. It warns of each materialized view that is stale.
    """
    if not hasattr(conn, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 cannot load extensions; use one built with --enable-loadable-sqlite-extensions"
        )
    conn.enable_load_extension(True)
    try:
        if keep_builtin:
            _load_by_entry_point(conn, "sqlite3_jsonb_keep_builtin_init")
        else:
            conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)
    # A database that cannot be read just now is no reason to fail.
    with suppress(conn.Error):
        for (message,) in fetch(conn, _STALE_VIEWS):
            warnings.warn(f"sqlite-jsonb: {message}", stacklevel=2)


def _load_by_entry_point(conn: sqlite3.Connection, entry_point: str) -> None:
    if sys.version_info >= (3, 12):
        conn.load_extension(loadable_path(), entrypoint=entry_point)
    else:
        fetch(conn, "SELECT load_extension(?, ?)", loadable_path(), entry_point)


def fetch(conn: sqlite3.Connection, sql: str, *arguments: object) -> list[Any]:
    """Run SQLite's own SQL and give tuples, whatever the connection's class and row factory."""
    # Datasette and sqlite-utils use pysqlite3 where it is installed.
    cursor = sqlite3.Cursor(conn) if isinstance(conn, sqlite3.Connection) else conn.cursor()
    with closing(cursor):
        cursor.row_factory = None
        return cursor.execute(sql, arguments).fetchall()


def plugins_keep_builtin() -> bool:
    """Report whether the environment tells the plugins to leave jsonb_each alone."""
    return os.environ.get("SQLITE_JSONB_KEEP_BUILTIN", "") not in ("", "0")
