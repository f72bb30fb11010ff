import json
import sqlite3
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas
import pytest

import sqlite_jsonb

DIALECTS = ["sqlite", "mysql", "postgres", "postgres18"]
ORDER = '{"items": [{"sku": "A", "qty": 2}, {"sku": "B", "qty": 20}]}'
LINES = "SELECT l.sku, l.qty FROM orders, JSON_TABLE(doc, '$.items[*]' COLUMNS (sku TEXT, qty INT)) AS l"


def shop(path: Any = ":memory:", **options: Any) -> sqlite3.Connection:
    conn = sqlite_jsonb.connect(path, **options)
    conn.executescript(f"CREATE TABLE orders (id int, doc jsonb); INSERT INTO orders VALUES (1, '{ORDER}')")
    return conn


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_way_to_run_a_statement_compiles(dialect: str) -> None:
    conn = shop(dialect=dialect)
    assert isinstance(conn, sqlite3.Connection)
    assert conn.execute(LINES).fetchall() == conn.cursor().execute(LINES).fetchall() == [("A", 2), ("B", 20)]
    conn.executescript(f"CREATE TABLE lines AS {LINES}; CREATE TABLE copy AS SELECT qty::text AS qty FROM lines;")
    insert = "INSERT INTO copy SELECT n::text FROM jsonb_array_elements(?) AS e(n)"
    assert conn.executemany(insert, [["[3, 4]"], ["[5]"]]).rowcount == 3
    assert [qty for (qty,) in conn.execute("SELECT qty FROM copy")] == ["2", "20", "3", "4", "5"]


@pytest.mark.parametrize("dialect", ["postgres", "postgres18"])
def test_views_and_indexes_are_stored_for_any_host(tmp_path: Path, dialect: str) -> None:
    conn = shop(tmp_path / "a.db", dialect=dialect)
    conn.execute(f"CREATE VIEW lines AS {LINES}")
    conn.execute("CREATE INDEX first_sku ON orders ((doc #>> '{items,0,sku}'))")
    plan = conn.execute("EXPLAIN QUERY PLAN SELECT id FROM orders WHERE doc #>> '{items,0,sku}' = $1", ["A"])
    assert "first_sku" in plan.fetchone()[3]
    plain = sqlite3.connect(tmp_path / "a.db")
    sqlite_jsonb.load(plain)
    assert plain.execute("SELECT * FROM lines").fetchall() == [("A", 2), ("B", 20)]
    conn.execute("DROP VIEW lines")
    assert plain.execute("SELECT name FROM sqlite_master").fetchall() == [("orders",), ("first_sku",)]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_gin_index_serves_a_parameter_until_it_is_dropped(dialect: str) -> None:
    conn = shop(dialect=dialect)
    query, part = "SELECT id FROM orders WHERE doc @> :part", {"part": {"items": [{"sku": "B"}]}}
    conn.executescript("CREATE INDEX by_all ON orders USING gin (doc); REINDEX by_all")
    assert "gin index by_all" in str(conn.execute(f"EXPLAIN QUERY PLAN {query}", part).fetchall())
    assert conn.execute(query, part).fetchall() == [(1,)]
    conn.execute("DROP INDEX by_all")
    assert conn.execute(query, part).fetchall() == [(1,)]


def test_a_migration_is_part_of_the_transaction() -> None:
    conn = shop(dialect="postgres18")
    conn.execute("BEGIN")
    conn.execute("ALTER TABLE orders ALTER COLUMN id TYPE text")
    assert conn.execute("SELECT id FROM orders").fetchall() == [("1",)]
    conn.rollback()
    assert conn.execute("SELECT id FROM orders").fetchall() == [(1,)]


def test_a_statement_follows_another_connections_change_of_schema(tmp_path: Path) -> None:
    conn, other = (sqlite_jsonb.connect(tmp_path / "a.db", dialect="postgres") for _ in range(2))
    other.executescript("CREATE TABLE t (a text); INSERT INTO t VALUES ('[1]')")
    assert conn.execute("SELECT a || '[2]' FROM t").fetchone() == ("[1][2]",)
    other.executescript("DROP TABLE t; CREATE TABLE t (a jsonb); INSERT INTO t VALUES ('[1]')")
    assert conn.execute("SELECT a || '[2]' FROM t").fetchone() == ("[1,2]",)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_stale_view_is_refused_until_it_is_refreshed(tmp_path: Path, dialect: str) -> None:
    conn = shop(tmp_path / "a.db", dialect=dialect)
    other = sqlite_jsonb.connect(tmp_path / "a.db")
    other.execute(f"CREATE MATERIALIZED VIEW lines AS {LINES}")
    sqlite3.connect(tmp_path / "a.db").executescript("""
        CREATE TABLE new (id int, doc jsonb); INSERT INTO new SELECT * FROM orders;
        DROP TABLE orders; ALTER TABLE new RENAME TO orders""")
    for run in (conn.execute, conn.executescript):
        with pytest.raises(sqlite3.OperationalError, match="55000"):
            run("SELECT * FROM lines")
    conn.execute("REFRESH MATERIALIZED VIEW lines")
    assert conn.execute("SELECT sum(qty) FROM lines").fetchone() == (22,)


def test_a_view_that_was_read_is_judged_again_after_a_change_and_its_rollback() -> None:
    conn = shop()
    conn.execute(f"CREATE MATERIALIZED VIEW lines AS {LINES}")
    count = "SELECT count(*) FROM lines"
    assert conn.execute(count).fetchone() == (2,)
    conn.executescript("BEGIN; CREATE TABLE other (a)")
    assert conn.execute(count).fetchone() == (2,)
    conn.rollback()
    # The schema has the same version as in the last transaction.
    conn.execute("BEGIN")
    sqlite3.Cursor(conn).execute("DROP TABLE orders")
    with pytest.raises(sqlite3.OperationalError, match="55000"):
        conn.execute(count)
    conn.rollback()
    assert conn.execute(count).fetchone() == (2,)


def test_a_cursor_outlives_the_helpers_of_later_statements() -> None:
    conn = shop()
    cursor = conn.execute(LINES)
    for n in range(300):
        assert conn.execute(f"SELECT c{n} FROM jsonb_array_elements('[7]') AS e(c{n})").fetchone() == (7,)
    assert cursor.fetchall() == conn.execute(LINES).fetchall() == [("A", 2), ("B", 20)]


@pytest.mark.parametrize(
    ("dialect", "sql", "values", "wanted"),
    [
        ("sqlite", "SELECT :a::int + :b", {"a": "1", "b": 2}, 3),
        ("postgres", "SELECT $2 || $1", ["a", "b"], "ba"),
        ("postgres", "SELECT $1::jsonb", [b"4567"], 4567),
        ("postgres", "SELECT to_jsonb($1)", [b"4567"], 4567),
        ("postgres", "SELECT to_jsonb($1)", [{"a": [1]}], '{"a":[1]}'),
        ("postgres", "SELECT id FROM orders WHERE doc @> :part", {"part": {"items": [{"sku": "B"}]}}, 1),
        ("postgres18", "SELECT count(*) FROM orders WHERE doc @> $1", [b'{"items": []}'], 1),
        ("postgres18", "SELECT $1::text", [True], "true"),
        ("postgres18", "SELECT ($1::numeric + 0.2)::text", [0.1], "0.3"),
        ("postgres18", "SELECT ($1::numeric * 2)::text", [Decimal("1.10")], "2.20"),
        ("postgres18", "INSERT INTO orders VALUES ($1, $2) RETURNING doc ->> 'a'", [2, {"a": "é"}], "é"),
    ],
)
def test_parameters(dialect: str, sql: str, values: Any, wanted: Any) -> None:
    assert shop(dialect=dialect).execute(sql, values).fetchall() == [(wanted,)]


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("value", [[1, 2], {"a": "b"}, b"4567"])
def test_a_repeated_parameter_is_json_in_every_place(dialect: str, value: Any) -> None:
    document = json.loads(value) if isinstance(value, bytes) else value
    sql = "SELECT jsonb_build_object('k', :a)::text FROM orders WHERE :a::jsonb = :b::jsonb"
    [(built,)] = shop(dialect=dialect).execute(sql, {"a": value, "b": json.dumps(document)})
    assert json.loads(built) == {"k": document}


@pytest.mark.parametrize("dialect", ["postgres", "postgres18"])
def test_a_numbered_parameter_has_no_name_to_sqlite3(dialect: str) -> None:
    """From Python 3.14, a list cannot fill a $1."""
    conn = shop(dialect=dialect)
    plan = conn.execute("SELECT jsonb_wrapper('prepare', 'SELECT $1, ''$2'' AS a', ?)", [dialect]).fetchone()[0]
    assert json.loads(plan)["sql"].startswith("SELECT ?1")
    assert conn.execute("SELECT $1, '$2' AS a", [7]).fetchone() == (7, "$2")


@pytest.mark.parametrize(
    ("sql", "values", "count"),
    [
        ("INSERT INTO orders SELECT :a::int, '1' FROM generate_series(1, 2)", {"a": 1}, 2),
        ("INSERT INTO orders SELECT position(:a IN :b), '1' FROM generate_series(1, 2)", {"a": "x", "b": "x"}, 2),
        ("INSERT INTO orders SELECT id, '1' FROM orders OFFSET :a LIMIT :b", {"a": 0, "b": 5}, 1),
        ("TRUNCATE orders", {}, None),
    ],
)
def test_a_write_opens_a_transaction_however_it_is_compiled(sql: str, values: Any, count: Any) -> None:
    conn = shop(dialect="postgres18")
    cursor = conn.execute(sql, values)
    assert count in (cursor.rowcount, None)
    conn.rollback()
    assert conn.execute("SELECT id FROM orders").fetchall() == [(1,)]


@pytest.mark.parametrize("returning", ["", "RETURNING id"])
@pytest.mark.parametrize("count", [0, 2])
def test_executemany_finishes_a_write_however_it_is_compiled(returning: str, count: int) -> None:
    conn = shop()
    cursor = conn.execute("SELECT id FROM orders")
    insert = f"INSERT INTO orders SELECT position(:a IN :b), '1' {returning}"
    cursor.executemany(insert, [{"a": "y", "b": "xy"}] * count)
    conn.commit()
    assert (cursor.rowcount, cursor.fetchall()) == (count, [])
    assert conn.execute("SELECT count(*) FROM orders WHERE id = 2").fetchone() == (count,)


@pytest.mark.parametrize(
    ("script", "error"), [("DELETE FROM orders;\0 SELECT 1", ValueError), (b"DELETE FROM orders", TypeError)]
)
def test_none_of_a_script_runs_if_sqlite3_would_refuse_it(script: Any, error: type[Exception]) -> None:
    conn = shop(dialect="postgres18")
    with pytest.raises(error):
        conn.executescript(script)
    assert conn.execute("SELECT id FROM orders").fetchall() == [(1,)]


def test_a_script_keeps_its_own_transactions() -> None:
    conn = shop(dialect="postgres18", isolation_level="IMMEDIATE")
    conn.execute("INSERT INTO orders VALUES (2, '1')")
    conn.executescript("BEGIN; INSERT INTO orders VALUES (3, $$\";\"$$); ROLLBACK; INSERT INTO orders VALUES (4, '1')")
    assert (conn.in_transaction, conn.isolation_level) == (False, "IMMEDIATE")
    assert conn.execute("SELECT id FROM orders").fetchall() == [(1,), (2,), (4,)]


def test_errors_have_sqlite3s_classes() -> None:
    conn = shop(dialect="postgres18")
    conn.executescript("CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (id int REFERENCES a)")
    with pytest.raises(sqlite3.IntegrityError):
        conn.execute("INSERT INTO b VALUES (1)")
    with pytest.raises(sqlite3.OperationalError, match=r"^(?!jsonb_wrapper).*0A000"):
        conn.execute("SELECT * FROM ROWS FROM (jsonb_each('{}'), jsonb_each('{}'))")
    with pytest.raises(sqlite3.Error, match=r"one statement"):
        conn.execute("DELETE FROM orders; SELECT 1")
    with pytest.raises(sqlite3.ProgrammingError):
        conn.execute(f"CREATE VIEW v AS {LINES}", [1])
    with pytest.raises(sqlite3.OperationalError, match="no dialect"):
        sqlite_jsonb.connect(":memory:", dialect="oracle")
    assert conn.execute("SELECT count(*) FROM orders; -- the end").fetchone() == (1,)


def test_factories_and_options(tmp_path: Path) -> None:
    class Postgres(sqlite_jsonb.Connection):
        dialect = "postgres18"

    class Own(sqlite3.Cursor):
        pass

    conn = sqlite3.connect(tmp_path / "a.db", 1.0, factory=Postgres)
    conn.row_factory, conn.text_factory = sqlite3.Row, bytes
    assert dict(conn.execute("SELECT 'a' LIKE 'A' AS same, 1::text AS n").fetchone()) == {"same": 0, "n": b"1"}
    cursor = conn.cursor(Own)
    assert isinstance(cursor, Own)
    assert cursor.execute("SELECT '1'::int").fetchone()[0] == 1
    shop(tmp_path / "a.db").close()
    read_only = sqlite_jsonb.connect(f"file:{tmp_path}/a.db?immutable=1", uri=True)
    assert read_only.execute(LINES).fetchall() == [("A", 2), ("B", 20)]


def test_a_dump_is_sqlites_own() -> None:
    copy = sqlite_jsonb.connect(":memory:")
    copy.executescript("\n".join(shop(dialect="postgres18").iterdump()))
    assert copy.execute(LINES).fetchall() == [("A", 2), ("B", 20)]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_pandas(dialect: str) -> None:
    conn = shop(dialect=dialect)
    frame = pandas.read_sql(f"{LINES} WHERE l.qty > :least", conn, params={"least": 1})
    assert frame.to_dict("list") == {"sku": ["A", "B"], "qty": [2, 20]}
    frame.to_sql("lines", conn, index=False)
    assert conn.execute("SELECT sum(qty) FROM lines").fetchone() == (22,)


def test_the_manuals_examples(manual: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: Any) -> None:
    """A comment on a line of its own is what is printed."""
    monkeypatch.chdir(tmp_path)
    names: dict[str, Any] = {}
    wanted = []
    for block in manual("docs/python.md", "python"):
        exec(block, names)
        wanted += [line.strip().removeprefix("# ") for line in block.splitlines() if line.strip().startswith("# ")]
    assert "create_engine" in names
    assert capsys.readouterr().out.splitlines() == wanted


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_write_with_returning_commits_or_raises_at_once(tmp_path: Path, dialect: str) -> None:
    conn = shop(tmp_path / "a.db", dialect=dialect, isolation_level=None, timeout=0)
    insert = "INSERT INTO orders (id) VALUES (?), (7), (8), (9), (10) RETURNING id"
    reader = sqlite3.connect(tmp_path / "a.db", isolation_level=None)
    reader.executescript("BEGIN; SELECT * FROM orders")
    with pytest.raises(sqlite3.OperationalError, match="locked"):
        conn.execute(insert, [6])
    with pytest.raises(sqlite3.OperationalError, match="locked"):
        conn.executemany(insert, [[6]])
    reader.rollback()

    cursor = conn.execute(insert, [6])
    assert reader.execute("SELECT count(*) FROM orders").fetchall() == [(6,)]
    rows = cursor.fetchone(), next(cursor), cursor.fetchmany(2), cursor.fetchall(), cursor.fetchone()
    assert rows == ((6,), (7,), [(8,), (9,)], [(10,)], None)
    assert conn.executemany(insert, [[1], [2]]).rowcount == 10
    assert cursor.execute(insert, [6]).execute("SELECT 1").fetchall() == [(1,)]

    class Reversing(sqlite3.Cursor):
        def fetchall(self) -> list[Any]:
            return super().fetchall()[::-1]

    assert conn.cursor(Reversing).execute(insert, [6]).fetchall()[0] == (10,)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_query_that_mentions_returning_is_read_row_by_row(dialect: str) -> None:
    conn = sqlite_jsonb.connect(":memory:", dialect=dialect)
    seen: list[int] = []
    conn.create_function("note", 1, seen.append)
    conn.execute(
        """WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) -- returning
        SELECT note(i), 'returning' AS "returning" /* returning */ FROM n"""
    ).fetchone()
    assert len(seen) <= 2


def test_kept_rows_pass_once_through_what_the_cursor_has_when_they_are_fetched() -> None:
    class Listing(sqlite3.Cursor):
        def __next__(self) -> Any:
            return list(super().__next__())

    conn = sqlite_jsonb.connect(":memory:", isolation_level=None)
    conn.execute("CREATE TABLE t (n)")
    cursor = conn.cursor(Listing).execute("INSERT INTO t VALUES (1), (2), (3) RETURNING n")
    assert cursor.fetchmany(1) == [(1,)]
    cursor.row_factory = sqlite3.Row
    assert [row["n"] for row in cursor.fetchall()] == [2, 3]
