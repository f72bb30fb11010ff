"""Finds the columns that hold JSON, and shows the shape of one."""

from __future__ import annotations

import re
from typing import Any
from urllib.parse import urlencode

from datasette.database import QueryInterrupted
from datasette.utils import sqlite3
from datasette.utils.asgi import Forbidden, NotFound, Response

from .access import may_query
from .config import can_load, quoted

PATH = "/-/jsonb-shape"

_SAMPLE = 1000

_COLUMNS = "SELECT name, type FROM pragma_table_xinfo(?, 'main') WHERE hidden <> 1"

_HOLDS_CONTAINERS = """
    SELECT min(typeof(doc) = 'text' AND substr(ltrim(doc), 1, 1) IN ('{{', '[') AND json_valid(doc))
    FROM (SELECT {column} AS doc FROM main.{table} LIMIT 100) WHERE doc NOT NULL"""

_SURVEY = """
    SELECT jsonb_shape(doc), jsonb_suggest_table(doc), count(*)
    FROM (SELECT {column} AS doc FROM main.{table} WHERE {column} NOT NULL LIMIT {sample})"""

_QUERY = "SELECT t.*\nFROM {table} AS d, JSON_TABLE(d.{column}, {definition}) AS t"


async def links(datasette: Any, request: Any, database: str, table: str) -> list[dict[str, Any]]:
    if not await may_query(datasette, request.actor, database, table):
        return []
    db = datasette.get_database(database)
    found = []
    for column, declared_type in await db.execute(_COLUMNS, [table]):
        try:
            if declared_type.upper().startswith("JSON") or await _holds_containers(db, table, column):
                arguments = urlencode({"database": database, "table": table, "column": column})
                found.append({"column": column, "href": f"{datasette.urls.path(PATH)}?{arguments}"})
        except (QueryInterrupted, sqlite3.DatabaseError):
            break  # a slow view would be as slow for every other column
    return found


async def _holds_containers(db: Any, table: str, column: str) -> bool:
    sql = _HOLDS_CONTAINERS.format(table=quoted(table), column=quoted(column))
    time_limit = db.ds.setting("facet_suggest_time_limit_ms") * 4
    return bool((await db.execute(sql, custom_time_limit=time_limit, log_sql_errors=False)).single_value())


async def page(datasette: Any, request: Any) -> Any:
    database, table, column = (request.args.get(name, "") for name in ("database", "table", "column"))
    if not await may_query(datasette, request.actor, database, table):
        raise Forbidden("You do not have permission to query this table")
    db = datasette.databases.get(database)
    # The table's very spelling is needed, since that is what its permissions go by.
    is_there = db is not None and can_load() and table in [*await db.table_names(), *await db.view_names()]
    if not is_there or column not in [name for name, _ in await db.execute(_COLUMNS, [table])]:
        raise NotFound("Column not found")

    context = {"database": database, "table": table, "column": column}
    try:
        context.update(await _survey(db, table, column))
    except QueryInterrupted:
        context["error"] = "Reading the documents took longer than sql_time_limit_ms allows."
    except sqlite3.DatabaseError as error:
        context["error"] = str(error)
    html = await datasette.render_template("jsonb_shape.html", context, request=request)
    return Response.html(html, status=400 if "error" in context else 200)


async def _survey(db: Any, table: str, column: str) -> dict[str, Any]:
    names = {"table": quoted(table), "column": quoted(column)}
    [(tree, definition, count)] = await db.execute(_SURVEY.format(**names, sample=_SAMPLE), log_sql_errors=False)
    if tree is None:
        return {}
    headings, *rows = _cells(tree)
    query = _QUERY.format(**names, definition=definition)
    return {"headings": headings, "rows": rows, "count": count, "is_sample": count == _SAMPLE, "query": query}


def _cells(tree: str) -> list[list[str]]:
    """Cut jsonb_shape's aligned text where its headings start."""
    lines = tree.split("\n")
    starts = [heading.start() for heading in re.finditer(r"\S+", lines[0])]
    spans = list(zip(starts, [*starts[1:], None]))
    return [[line[start:end].rstrip(" ") for start, end in spans] for line in lines]
