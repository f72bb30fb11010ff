import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlite_utils

import sqlite_jsonb


def total(text):
    conn = sqlite3.connect(":memory:")
    sqlite_jsonb.load(conn)
    return conn.execute("SELECT sum(value) FROM jsonb_array_elements(?)", (text,)).fetchone()[0]


def test_sql_cannot_load_extensions_afterwards():
    conn = sqlite3.connect(":memory:")
    sqlite_jsonb.load(conn)
    with pytest.raises(sqlite3.OperationalError, match="not authorized"):
        conn.execute("SELECT load_extension(?)", (sqlite_jsonb.loadable_path(),))


def test_a_python_that_cannot_load_extensions_is_told_why():
    with pytest.raises(sqlite3.NotSupportedError, match="enable-loadable"):
        sqlite_jsonb.load(object())


def test_many_threads():
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(total, [f"[{n}, 1]" for n in range(200)])) == list(range(1, 201))


def test_jsonb_each_can_be_left_to_sqlite(monkeypatch: pytest.MonkeyPatch) -> None:
    def is_ours(conn: sqlite3.Connection) -> bool:
        assert conn.execute("SELECT count(*) FROM pg_jsonb_each('{}')").fetchone() == (0,)
        return conn.execute("SELECT 1 FROM pragma_table_xinfo('jsonb_each') WHERE name = 'ordinality'").fetchall() != []

    assert is_ours(sqlite_jsonb.connect(":memory:"))
    assert not is_ours(sqlite_jsonb.connect(":memory:", keep_builtin=True))
    assert is_ours(sqlite_utils.Database(memory=True).conn)
    monkeypatch.setenv("SQLITE_JSONB_KEEP_BUILTIN", "1")
    assert not is_ours(sqlite_utils.Database(memory=True).conn)


def test_sqlite_utils_finds_the_plugin():
    query = """SELECT key FROM jsonb_object_keys('{"a": 1}')"""
    output = subprocess.check_output([sys.executable, "-m", "sqlite_utils", ":memory:", query], text=True)
    assert output.strip() == '[{"key": "a"}]'


def test_a_database_with_declared_tables_can_be_dumped(tmp_path):
    path = str(tmp_path / "a.db")
    conn = sqlite3.connect(path)
    sqlite_jsonb.load(conn)
    conn.executescript("""
        CREATE TABLE kept AS SELECT 7 AS n;
        CREATE VIRTUAL TABLE lines USING json_table('$[*]' COLUMNS (a INT));
        SELECT jsonb_exec('CREATE VIEW v AS SELECT * FROM jsonb_each(1) e(k, v)');
    """)
    by_python = "\n".join(conn.iterdump())
    conn.close()
    by_sqlite_utils = subprocess.check_output([sys.executable, "-m", "sqlite_utils", "dump", path], text=True)
    for dump in (by_python, by_sqlite_utils):
        assert 'INSERT INTO "kept" VALUES(7)' in dump
        assert "USING json_table" in dump
        assert "USING jsonb_rows" in dump
