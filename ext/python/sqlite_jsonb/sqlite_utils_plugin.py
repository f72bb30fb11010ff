"""sqlite-utils imports this module, so the package itself need not depend on sqlite-utils."""

import sqlite3
import warnings

from sqlite_utils import hookimpl

from . import load


@hookimpl
def prepare_connection(conn: sqlite3.Connection) -> None:
    try:
        load(conn)
    except sqlite3.NotSupportedError as error:
        # Every command of sqlite-utils comes through here, and most have no use for the functions.
        warnings.warn(f"sqlite-jsonb is not loaded: {error}", stacklevel=1)
