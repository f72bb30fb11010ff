"""Datasette imports this package, so sqlite_jsonb itself need not depend on Datasette."""

from __future__ import annotations

import sqlite3
from functools import cache
from typing import TYPE_CHECKING, Any

from datasette import hookimpl

from . import listing, shapes, standard_sql
from .config import can_load, set_up

if TYPE_CHECKING:
    from datasette.app import Datasette


@cache
def _wrap_datasette() -> None:
    """Not on import, since Datasette imports its plugins before the views that we wrap."""
    standard_sql.install()
    listing.hide_helpers()


@hookimpl
def prepare_jinja2_environment() -> None:
    """This hook comes before the first request in every version, and before every startup hook."""
    _wrap_datasette()


@hookimpl
def prepare_connection(conn: sqlite3.Connection, database: str, datasette: Datasette) -> None:
    set_up(conn, database, datasette)


@hookimpl
def asgi_wrapper() -> Any:
    return standard_sql.noting_visitors_sql


@hookimpl
def register_routes() -> list[tuple[str, Any]]:
    return [(f"^{shapes.PATH}$", shapes.page)]


@hookimpl
async def extra_body_script(
    view_name: str, database: str | None, table: str | None, request: Any, datasette: Datasette
) -> str:
    if database is None or request is None or not can_load():
        return ""
    if view_name == "table" and table is not None:
        return listing.script("linkShapes", await shapes.links(datasette, request, database, table))
    if view_name == "database" and "sql" not in request.args:
        return listing.script("listDeclared", await listing.declared(datasette, request, database))
    return ""
