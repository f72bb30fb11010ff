"""Reads the plugin's configuration, and sets a connection up by it."""

from __future__ import annotations

import sqlite3
import warnings
from contextlib import closing
from dataclasses import dataclass, field, fields
from functools import cache
from typing import TYPE_CHECKING, Any

from datasette.utils import sqlite3 as datasettes_sqlite3

from .._compiler import ask
from .._library import load, plugins_keep_builtin

if TYPE_CHECKING:
    from datasette.app import Datasette


@dataclass
class Config:
    dialect: str = "sqlite"
    keep_builtin: bool = field(default_factory=plugins_keep_builtin)
    settings: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, str] = field(default_factory=dict)


def config_of(datasette: Datasette, database: str) -> Config:
    """A database's options go over the top level's, and so do its settings and tables, one by one."""
    config = Config()
    options = [option.name for option in fields(config)]
    for level in (None, database):
        for name, value in (datasette.plugin_config("sqlite-jsonb", database=level, fallback=False) or {}).items():
            if name not in options:
                raise ValueError(f"sqlite-jsonb: there is no option {name!r}; the options are {', '.join(options)}")
            earlier = getattr(config, name)
            if not isinstance(value, type(earlier)):
                raise ValueError(f"sqlite-jsonb: the option {name} must be a {type(earlier).__name__}, not {value!r}")
            setattr(config, name, {**earlier, **value} if isinstance(earlier, dict) else value)
    return config


@cache
def can_load() -> bool:
    """Warns if it cannot. Datasette then serves as it would without the plugin."""
    with closing(datasettes_sqlite3.connect(":memory:")) as conn:
        try:
            load(conn)
        except (sqlite3.NotSupportedError, conn.OperationalError) as error:
            warnings.warn(f"sqlite-jsonb is not loaded: {error}", stacklevel=1)
            return False
    return True


def set_up(conn: sqlite3.Connection, database: str, datasette: Datasette) -> None:
    config = config_of(datasette, database)
    if not can_load():
        return
    load(conn, keep_builtin=config.keep_builtin)
    ask(conn, "split", "", config.dialect)  # which refuses an unknown dialect
    for name, value in config.settings.items():
        conn.execute("SELECT jsonb_config(?, ?)", (name, value))
    # Visitors share this connection. The lock also turns off jsonb_exec and jsonb_read.
    conn.execute("SELECT jsonb_config('locked', 1)")
    declare_tables(conn, config.tables)


def declare_tables(conn: sqlite3.Connection, tables: dict[str, str]) -> None:
    """They go in the temp schema, which even an immutable database lets a connection write."""
    query_only = conn.execute("PRAGMA query_only").fetchone()[0]
    conn.execute("PRAGMA query_only = 0")
    try:
        for name, definition in tables.items():
            try:
                conn.execute(f"CREATE VIRTUAL TABLE temp.{quoted(name)} USING json_table({definition}\n)")
            except conn.Error as error:
                raise ValueError(f"sqlite-jsonb: cannot declare the table {quoted(name)}: {error}") from error
    finally:
        conn.execute(f"PRAGMA query_only = {query_only:d}")


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
