"""What a database's page lists: no helpers, and the declared tables."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from datasette.database import Database

from .access import may_query
from .config import config_of

_HELPERS = "SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name GLOB 'jsonb[$_]*'"
_COLUMNS = "SELECT name FROM pragma_table_info(?, 'temp')"


def _is_helper(name: str) -> bool:
    return name.startswith("jsonb$") or name in ("jsonb_streams", "jsonb_stream_log")


def hide_helpers() -> None:
    """Datasette has no hook for this, and no way to hide a view."""
    hidden_table_names: Any = Database.hidden_table_names
    view_names: Any = Database.view_names

    async def with_helpers(db: Database) -> list[str]:
        helpers = [name for (name,) in await db.execute(_HELPERS) if _is_helper(name)]
        return list(dict.fromkeys([*await hidden_table_names(db), *helpers]))

    async def without_helpers(db: Database) -> list[str]:
        return [name for name in await view_names(db) if not _is_helper(name)]

    Database.hidden_table_names = with_helpers  # type: ignore[method-assign]
    Database.view_names = without_helpers  # type: ignore[method-assign]


async def declared(datasette: Any, request: Any, database: str) -> list[dict[str, Any]]:
    """Those that are stored in the database are tables to Datasette already. These are the configured ones."""
    tables = config_of(datasette, database).tables
    if not tables or not await may_query(datasette, request.actor, database):
        return []
    db = datasette.get_database(database)
    return [{"name": name, "columns": [column for (column,) in await db.execute(_COLUMNS, [name])]} for name in tables]


def script(function: str, items: list[dict[str, Any]]) -> str:
    """Call a function of page.js, since the pages of 0.65 have no slots for a plugin."""
    if not items:
        return ""
    source = Path(__file__).with_name("page.js").read_text(encoding="utf-8")
    data = json.dumps(items).replace("<", "\\u003c")
    return f"{{\n{source}\n{function}({data});\n}}"
