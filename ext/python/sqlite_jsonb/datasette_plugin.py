"""Datasette imports this module, so the package itself need not depend on Datasette."""

from __future__ import annotations

import sqlite3
from typing import TYPE_CHECKING, Any

from datasette import hookimpl

from . import load

if TYPE_CHECKING:
    from datasette.app import Datasette


@hookimpl
def prepare_connection(conn: sqlite3.Connection, database: str, datasette: Datasette) -> None:
    config = datasette.plugin_config("sqlite-jsonb", database=database) or {}
    if unknown := config.keys() - {"settings", "tables"}:
        raise ValueError(f"sqlite-jsonb: there is no option {min(unknown)!r}; the options are settings and tables")
    load(conn)
    for name, value in config.get("settings", {}).items():
        conn.execute("SELECT jsonb_config(?, ?)", (name, value))
    # Visitors share this connection. The lock also turns off jsonb_exec and jsonb_read.
    conn.execute("SELECT jsonb_config('locked', 1)")
    declare_tables(conn, config.get("tables", {}))


def declare_tables(conn: sqlite3.Connection, tables: dict[str, Any]) -> None:
    """They go in the temp schema, which even an immutable database lets a connection write."""
    query_only = conn.execute("PRAGMA query_only").fetchone()[0]
    conn.execute("PRAGMA query_only = 0")
    try:
        for name, definition in tables.items():
            quoted = '"' + name.replace('"', '""') + '"'
            try:
                conn.execute(f"CREATE VIRTUAL TABLE temp.{quoted} USING json_table({definition}\n)")
            except sqlite3.Error as error:
                raise ValueError(f"sqlite-jsonb: cannot declare the table {quoted}: {error}") from error
    finally:
        conn.execute(f"PRAGMA query_only = {query_only:d}")
