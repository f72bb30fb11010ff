"""PostgreSQL's JSON table functions, SQL/JSON paths and JSON_TABLE for SQLite.

conn = sqlite3.connect("shop.db")
sqlite_jsonb.load(conn)
"""

from __future__ import annotations

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """Return the path of the library, for any host that loads SQLite extensions."""
    return str(Path(__file__).with_name("jsonb.dylib" if sys.platform == "darwin" else "jsonb.so"))


def load(conn: sqlite3.Connection) -> None:
    """Add the functions to a connection. It leaves the loading of extensions switched off."""
    if not hasattr(conn, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            "this Python's sqlite3 cannot load extensions; use one built with --enable-loadable-sqlite-extensions"
        )
    conn.enable_load_extension(True)
    try:
        conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)
