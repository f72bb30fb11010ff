"""PostgreSQL's JSON functions, SQL/JSON paths and JSON_TABLE for SQLite.

conn = sqlite_jsonb.connect("shop.db")
conn.execute("SELECT l.* FROM orders, JSON_TABLE(doc, '$.items[*]' COLUMNS (sku TEXT)) AS l")
"""

from ._connection import Connection, Cursor, connect
from ._library import load, loadable_path

__all__ = ["Connection", "Cursor", "connect", "load", "loadable_path"]
