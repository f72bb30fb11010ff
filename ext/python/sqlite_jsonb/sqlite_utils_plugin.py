"""sqlite-utils imports this module, so the package itself need not depend on sqlite-utils."""

import sqlite3
import warnings

from sqlite_utils import hookimpl

from ._library import load, plugins_keep_builtin


@hookimpl
def prepare_connection(conn: sqlite3.Connection) -> None:
    try:
        load(conn, keep_builtin=plugins_keep_builtin())
    except (sqlite3.NotSupportedError, conn.OperationalError) as error:
        # Every command of sqlite-utils comes through here, and most have no use for the functions.
        warnings.warn(f"sqlite-jsonb is not loaded: {error}", stacklevel=1)
