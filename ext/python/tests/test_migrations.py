"""Each tool rebuilds a table that a materialized view reads, with the library loaded or not."""

import sqlite3
import subprocess
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy
import sqlite_utils
from alembic.migration import MigrationContext
from alembic.operations import Operations

import sqlite_jsonb

QUERY = "SELECT tag.value AS tag, sum(votes) AS votes FROM post, jsonb_array_elements_text(tags) AS tag GROUP BY 1"

# Django's settings last for a process.
DJANGO = """
import sys
import django, sqlite_jsonb
from django.conf import settings
from django.db import connection, models
from django.db.backends.signals import connection_created

settings.configure(DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": sys.argv[1]}})
django.setup()
if sys.argv[2] == "True":
    connection_created.connect(lambda connection, **_: sqlite_jsonb.load(connection.connection), weak=False)

class Post(models.Model):
    title, votes, tags = models.TextField(null=True), models.IntegerField(), models.TextField()
    class Meta:
        app_label, db_table = "blog", "post"

required = models.TextField(default="")
required.set_attributes_from_name("title")
with connection.schema_editor() as editor:
    editor.alter_field(Post, Post._meta.get_field("title"), required)
"""


def connect(path: Path, *, loaded: bool = True) -> sqlite3.Connection:
    conn = sqlite3.connect(path, isolation_level=None)
    if loaded:
        sqlite_jsonb.load(conn)
    return conn


def by_django(path: Path, loaded: bool) -> None:
    subprocess.run([sys.executable, "-c", DJANGO, path, str(loaded)], check=True)


def by_alembic(path: Path, loaded: bool) -> None:
    engine = sqlalchemy.create_engine("sqlite://", creator=lambda: connect(path, loaded=loaded))
    with engine.begin() as conn, Operations(MigrationContext.configure(conn)).batch_alter_table("post") as post:
        post.alter_column("title", nullable=False)
    engine.dispose()


def by_sqlite_utils(path: Path, loaded: bool) -> None:
    with closing(connect(path, loaded=loaded)) as conn:
        sqlite_utils.Database(conn, execute_plugins=False).table("post").transform(not_null={"title"})


@pytest.mark.filterwarnings("ignore:.*expression-based index")
@pytest.mark.parametrize("key", ["PRIMARY KEY", ""])
@pytest.mark.parametrize("loaded", [True, False])
@pytest.mark.parametrize("rebuild", [by_django, by_alembic, by_sqlite_utils])
def test_a_rebuild_succeeds_and_leaves_the_view_known_to_be_stale(
    tmp_path: Path, rebuild: Callable[[Path, bool], None], loaded: bool, key: str
) -> None:
    path = tmp_path / "a.db"
    with closing(connect(path)) as conn:
        conn.execute(f"CREATE TABLE post (id INTEGER {key}, title TEXT, votes INTEGER, tags TEXT)")
        conn.execute("""INSERT INTO post VALUES (7, 'one', 2, '["a", "b"]')""")
        conn.execute("SELECT jsonb_exec(?)", (f"CREATE MATERIALIZED VIEW tag_votes AS {QUERY}",))

    rebuild(path, loaded)

    with pytest.warns(UserWarning, match="REFRESH MATERIALIZED VIEW tag_votes"):
        conn = connect(path)
    with closing(conn):
        assert conn.execute("SELECT \"notnull\" FROM pragma_table_info('post') WHERE name = 'title'").fetchone() == (1,)
        conn.execute("""INSERT INTO post (id, title, votes, tags) VALUES (8, 'two', 3, '["b"]')""")
        assert conn.execute("SELECT status FROM jsonb_streams").fetchall() == [("stale",)]
        conn.execute("SELECT jsonb_exec('REFRESH MATERIALIZED VIEW tag_votes')")
        conn.execute("UPDATE post SET votes = 4 WHERE id = 8")
        assert conn.execute("SELECT * FROM tag_votes ORDER BY 1").fetchall() == [("a", 2), ("b", 6)]
