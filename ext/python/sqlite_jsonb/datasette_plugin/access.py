"""Asks Datasette, in the words of 0.65 or of 1.0, what a visitor may do."""

from __future__ import annotations

from typing import Any


async def may_query(datasette: Any, actor: Any, database: str, table: str | None = None) -> bool:
    """Report whether the actor may write SQL for a database, and see a table of it."""
    if hasattr(datasette, "allowed"):
        from datasette.resources import DatabaseResource, TableResource

        asked = [("execute-sql", DatabaseResource(database))]
        if table is not None:
            asked.append(("view-table", TableResource(database, table)))
        return all([await datasette.allowed(action=action, resource=on, actor=actor) for action, on in asked])

    to_see_database = [("view-database", database), "view-instance"]
    checks = [[("execute-sql", database)], to_see_database]
    if table is not None:
        checks.append([("view-table", (database, table)), *to_see_database])
    return all([(await datasette.check_visibility(actor, permissions=check))[0] for check in checks])
