"""Asks the library what a statement comes to. The other side is internal/host/wrapper.go."""

from __future__ import annotations

import json
import sqlite3
from dataclasses import dataclass
from typing import Any

from ._library import fetch
from ._parameters import Parameter

_WRITES = ("INSERT", "UPDATE", "DELETE", "REPLACE")


@dataclass(frozen=True)
class Plan:
    """How to run a statement that the compiler has read."""

    sql: str
    is_action: bool  # the library must carry it out
    # sqlite3 opens a transaction, and counts rows, by a statement's first word. Compiling may change that word.
    hides_write: bool
    parameters: list[Parameter]


def ask(conn: sqlite3.Connection, request: str, sql: str, dialect: str) -> Any:
    try:
        [(answer,)] = fetch(conn, "SELECT jsonb_wrapper(?, ?, ?)", request, sql, dialect)
    except conn.Error as error:
        error.args = (str(error).removeprefix("jsonb_wrapper: "),)
        raise
    return answer and json.loads(answer)


def prepare(conn: sqlite3.Connection, sql: str, dialect: str) -> Plan | None:
    """Give None for a statement that is SQLite's as it stands."""
    answer = ask(conn, "prepare", sql, dialect) if isinstance(sql, str) else None
    if answer is None:
        return None
    written, compiled = answer["verbs"]
    hides_write = written in (*_WRITES, "TRUNCATE") and (answer["is_action"] or compiled not in _WRITES)
    parameters = [Parameter(**parameter) for parameter in answer.get("parameters", ())]
    return Plan(answer["sql"], answer["is_action"], hides_write, parameters)
