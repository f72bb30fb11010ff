"""PostgreSQL's JSON table functions, SQL/JSON paths and JSON_TABLE for SQLite.

conn = sqlite3.connect("shop.db")
sqlite_jsonb.load(conn)
"""

from __future__ import annotations

import sqlite3
import sys
import warnings
from contextlib import closing, suppress
from pathlib import Path

__all__ = ["load", "loadable_path"]

_STALE_VIEWS = "SELECT message FROM jsonb_warnings WHERE sqlstate = '55000'"


def loadable_path() -> str:
    """Return the path of the library, for any host that loads SQLite extensions."""
    return str(Path(__file__).with_name("jsonb.dylib" if sys.platform == "darwin" else "jsonb.so"))


def load(conn: sqlite3.Connection) -> None:
    """Add the functions to a connection. It leaves the loading of extensions switched off.

    It warns of each materialized view that is stale.
    """
    if not hasattr(conn, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 cannot load extensions; use one built with --enable-loadable-sqlite-extensions"
        )
    conn.enable_load_extension(True)
    try:
        conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)
    # A database that cannot be read just now is no reason to fail.
    with suppress(sqlite3.Error), closing(conn.cursor()) as cursor:
        cursor.row_factory = None
        for (message,) in cursor.execute(_STALE_VIEWS).fetchall():
            warnings.warn(f"sqlite-jsonb: {message}", stacklevel=2)
