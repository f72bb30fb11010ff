"""These run on Datasette 0.65 and on 1.0."""

import html
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import datasette
import pytest

import sqlite_jsonb

CONFIG_OPTION = "-m" if datasette.__version__.startswith("0.") else "-c"
MARKUP = "</script><img src=x onerror=alert(1)>"
LINES = "SELECT l.* FROM orders, JSON_TABLE(doc, '$.items[*]' COLUMNS (sku TEXT, qty INT)) AS l"
ENOUGH = f"{LINES} WHERE l.qty::int >= :least::int"

SCHEMA = f"""
    CREATE TABLE orders (id INTEGER PRIMARY KEY, doc JSONB);
    INSERT INTO orders VALUES (1, '{{"items": [{{"sku": "A", "qty": 2}}, {{"sku": "B", "qty": 20}}]}}');
    CREATE TABLE odd (note TEXT, "{MARKUP}" TEXT);
    INSERT INTO odd VALUES ('[not JSON', '{{"{MARKUP}": "{MARKUP}", "é  :x''": 1}}');
    CREATE TABLE secrets AS SELECT '{{"pin": 1234}}' AS doc;
    CREATE VIRTUAL TABLE stored USING json_table('$[*]' COLUMNS (a INT));
    CREATE INDEX by_all ON orders USING gin (doc);
    CREATE VIEW lines AS {LINES};
    CREATE MATERIALIZED VIEW totals AS SELECT sku, sum(qty) AS qty FROM {LINES.split("FROM")[1]} GROUP BY 1;
"""

CONFIG = {
    "plugins": {
        "sqlite-jsonb": {
            "settings": {"max_expansion": 100},
            "tables": {'order "lines"': "'$.items[*]' COLUMNS (sku TEXT, qty INT) -- a comment"},
        }
    },
    "databases": {
        "shop": {"queries": {"enough": ENOUGH}, "tables": {"secrets": {"allow": False}}},
        "pg": {
            "plugins": {"sqlite-jsonb": {"dialect": "postgres18", "settings": {"timezone": "Asia/Tokyo"}}},
            "queries": {
                "enough": ENOUGH,
                "add": {
                    "sql": "INSERT INTO secrets SELECT e.v FROM jsonb_array_elements(:docs::jsonb) AS e(v)",
                    "write": True,
                },
            },
        },
        "other": {
            "plugins": {"another-plugin": {"a": 1}},
            "allow_sql": False,
            "queries": {"limit": "SELECT jsonb_config('max_expansion')"},
        },
        "kept": {"plugins": {"sqlite-jsonb": {"keep_builtin": True}}},
    },
}


def arguments(folder: Path, config: dict[str, Any]) -> list[Any]:
    """The database shop is immutable."""
    paths = [folder / f"{name}.db" for name in CONFIG["databases"]]
    for path in paths:
        with closing(sqlite_jsonb.connect(path)) as conn:
            conn.executescript(SCHEMA)
    (folder / "config.json").write_text(json.dumps(config))
    return ["-i", *paths, CONFIG_OPTION, folder / "config.json"]


class Site:
    def __init__(self, address: str) -> None:
        self.address = address

    def open(self, request: Any) -> tuple[int, str]:
        try:
            response = build_opener(ProxyHandler({})).open(request, timeout=120)
        except HTTPError as refusal:
            response = refusal
        with response:
            return response.status, response.read().decode()

    def get(self, path: str, **query: Any) -> tuple[int, str]:
        return self.open(f"{self.address}{path}{'?' if query else ''}{urlencode(query)}")

    def page(self, path: str, **query: Any) -> str:
        status, text = self.get(path, **query)
        assert status == 200, text
        return text

    def rows(self, path: str, **query: Any) -> Any:
        """Gives the error if there is one."""
        answer = json.loads(self.get(f"{path}.json", _shape="arrays", **query)[1])
        return answer.get("error") or answer["rows"]


@pytest.fixture(scope="module")
def site(tmp_path_factory: pytest.TempPathFactory, serving: Any) -> Iterator[Site]:
    options = ["-h", "127.0.0.1", "-p", "{port}", "--setting", "facet_suggest_time_limit_ms", "1000"]
    options += ["--setting", "sql_time_limit_ms", "10000"]
    with serving(
        sys.executable, "-m", "datasette", *arguments(tmp_path_factory.mktemp("site"), CONFIG), *options
    ) as at:
        yield Site(at)


@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_the_readmes_first_query(site: Site, manual: Any, database: str) -> None:
    block = manual("README.md", "sql")[0]
    rows = site.rows(database, sql=block)
    assert [f"-- {' | '.join(map(str, row))}" for row in rows] == block.partition(";")[2].strip().splitlines()


@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_parameters_and_csv_in_the_box_and_in_a_canned_query(site: Site, database: str) -> None:
    for path, query in [(database, {"sql": ENOUGH}), (f"{database}/enough", {})]:
        assert site.rows(path, least=3, **query) == [["B", 20]]
        assert site.page(f"{path}.csv", least=3, **query) == "sku,qty\r\nB,20\r\n"
        page = site.page(path, least=3, **query)
        assert re.findall(r'<label for="qp\d+">(\w+)', page) == ["least"]


def test_other_colons_make_no_fields(site: Site) -> None:
    sql = """SELECT $${"a":1}$$::jsonb, (ARRAY[1, 2])[1:2], '$$' || :a || '$$'"""
    assert re.findall(r'<label for="qp\d+">(\w+)', site.page("/pg", sql=sql)) == ["a"]


def test_a_canned_query_that_writes(site: Site) -> None:
    request = Request(f"{site.address}/pg/add", json.dumps({"docs": "[7, 8]"}).encode())
    request.add_header("Accept", "application/json")
    request.add_header("Content-Type", "application/json")
    assert "2 rows affected" in site.open(request)[1]
    assert site.rows("/pg", sql="SELECT count(*) FROM secrets") == [[3]]


def test_the_dialect_is_the_visitors_alone(site: Site) -> None:
    assert site.rows("/shop", sql="SELECT 'a' LIKE 'A'") == [[1]]
    assert site.rows("/pg", sql="SELECT 'a' LIKE 'A'") == [[0]]
    assert site.rows("/pg/lines", sku__contains="a") == [["A", 2]]


def test_a_configured_table_and_the_one_statement_form(site: Site) -> None:
    assert site.rows("/shop", sql='SELECT sku FROM orders, "order ""lines"""(doc)') == [["A"], ["B"]]
    assert site.rows("/shop", sql="SELECT c1 FROM orders, json_table(doc, '$.items[0]', 'sku TEXT')") == [["A"]]


def test_a_databases_options_are_merged_with_the_top_levels(site: Site) -> None:
    assert site.rows("/pg", sql="SELECT jsonb_config('max_expansion'), jsonb_config('timezone')") == [
        [100, "Asia/Tokyo"]
    ]
    assert site.rows("/other/limit") == [[100]]


def test_jsonb_each_can_be_left_to_sqlite(site: Site) -> None:
    assert site.rows("/shop", sql="""SELECT ordinality FROM jsonb_each('{"a": 1}')""") == [[1]]
    assert "no such" in site.rows("/kept", sql="""SELECT ordinality FROM jsonb_each('{"a": 1}')""")


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("SELECT jsonb_config('max_expansion', NULL)", "locked"),
        ("SELECT jsonb_exec('CREATE TEMP TABLE t(a)')", "locked"),
        ("SELECT jsonb_wrapper('perform', 'CREATE TEMP TABLE t(a int)', 'postgres')", "locked"),
        ("WITH one AS (SELECT '1'::int AS n) DELETE FROM orders WHERE id IN (SELECT n FROM one)", "readonly"),
        ("SELECT '1'::int; DELETE FROM orders", "one statement"),
        ("SELECT * FROM jsonb_read('config.json')", "jsonb_read"),
        ("SELECT count(*) FROM string_to_table(repeat('x', 101), NULL) AS e(v)", "max_expansion"),
        (
            "SELECT jsonb_path_exists((repeat('[', 900) || repeat(']', 900))::jsonb, '$.**.**.**.**.**.**.a')",
            "max_steps",
        ),
    ],
)
@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_a_visitor_is_refused(site: Site, database: str, sql: str, words: str) -> None:
    assert words in site.rows(database, sql=sql)
    assert site.rows(database, sql="SELECT jsonb_config('max_expansion'), count(*) FROM orders") == [[100, 1]]


def test_a_visitor_cannot_lift_the_limit_by_a_views_guard(site: Site) -> None:
    sql = "SELECT 1 FROM jsonb_stream_guard('', 0, '', '') CROSS JOIN unnest(printf('%.101c', 'x'), NULL)"
    assert "limit" in site.rows("/shop", sql=sql)


@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_the_time_limit_stops_a_compiled_query(site: Site, database: str) -> None:
    endless = "WITH RECURSIVE r(n) AS (SELECT '1'::int UNION ALL SELECT n FROM r) SELECT count(*) FROM r"
    assert "took too long" in site.rows(database, sql=endless, _timelimit=50)


def test_helpers_are_hidden_and_declared_tables_are_listed(site: Site) -> None:
    page = site.page("/pg")
    listed = re.findall(r'<(?:h3|li)><a href="/pg/[^"]*"[^>]*>([^<]*)', page)
    assert sorted(listed) == ["add", "enough", "lines", "odd", "orders", "secrets", "stored", "totals"]
    assert r'listDeclared([{"name": "order \"lines\"", "columns": ["sku", "qty"]}])' in page
    assert "jsonb$" not in site.page("/")


def shape_links(page: str) -> dict[str, str]:
    found = re.search(r"^linkShapes\((.*)\);$", page, re.MULTILINE)
    return {link["column"]: link["href"] for link in json.loads(found[1])} if found else {}


def query_on(page: str) -> str:
    return html.unescape(re.findall(r'name="sql" value="([^"]*)"', page)[0])


@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_a_column_of_json_leads_to_its_shape_and_to_a_query(site: Site, database: str) -> None:
    links = shape_links(site.page(f"{database}/orders"))
    assert list(links) == ["doc"]
    page = site.page(links["doc"])
    assert re.findall('<td class="col-.*?">(.*?)</td>', page)[-4:] == ["$.items[*].qty", "integer", "100%", "2"]
    assert site.rows(database, sql=query_on(page)) == [[1, "A", 2], [2, "B", 20]]


@pytest.mark.parametrize("database", ["/shop", "/pg"])
def test_names_keys_and_values_stay_text(site: Site, database: str) -> None:
    table = site.page(f"{database}/odd")
    links = shape_links(table)
    assert list(links) == [MARKUP]
    shape = site.page(links[MARKUP])
    assert "<img" not in table + shape
    assert """$."é  :x'\"""" in map(html.unescape, re.findall('<td class="col-path">(.*?)</td>', shape))
    assert site.rows(database, sql=query_on(shape)) == [[MARKUP, 1]]


@pytest.mark.parametrize(
    ("database", "table", "column", "statuses"),
    [
        ("shop", "secrets", "doc", [403]),
        ("shop", "SECRETS", "doc", [403, 404]),
        ("other", "orders", "doc", [403]),
        ("shop", "orders", "none", [404]),
        ("none", "orders", "doc", [403, 404]),
        ("shop", "odd", "note", [400]),
    ],
)
def test_a_shape_that_cannot_be_shown(site: Site, database: str, table: str, column: str, statuses: list[int]) -> None:
    assert site.get("/-/jsonb-shape", database=database, table=table, column=column)[0] in statuses


def test_no_link_is_offered_to_one_who_may_not_query(site: Site) -> None:
    assert shape_links(site.page("/other/orders")) == {}


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ({"table": {}}, "no option 'table'"),
        ({"tables": {"t": "'$' COLUMNS (a MONEY)"}}, 'column "a"'),
        ({"dialect": "oracle"}, "no dialect"),
        ({"keep_builtin": "no"}, "must be a bool"),
    ],
)
def test_a_bad_configuration_stops_the_server_and_says_why(tmp_path: Path, config: Any, words: str) -> None:
    command = [sys.executable, "-m", "datasette", *arguments(tmp_path, {"plugins": {"sqlite-jsonb": config}})]
    result = subprocess.run([*command, "--get", "/shop.json"], capture_output=True, text=True)
    assert result.returncode != 0
    assert words in result.stderr


WITHOUT_EXTENSIONS = """
import functools, sqlite3

class Connection(sqlite3.Connection):
    enable_load_extension = property()  # so hasattr is false

sqlite3.connect = functools.partial(sqlite3.connect, factory=Connection)
from datasette.cli import cli
cli()
"""


def test_a_python_that_cannot_load_extensions_warns_and_serves(tmp_path: Path) -> None:
    sqlite_jsonb.connect(tmp_path / "a.db").executescript("CREATE TABLE t (doc JSON); INSERT INTO t VALUES ('[7]')")
    for path in ("/a/t", "/a/-/query?sql=select+*+from+t" if CONFIG_OPTION == "-c" else "/a?sql=select+*+from+t"):
        command = [sys.executable, "-c", WITHOUT_EXTENSIONS, tmp_path / "a.db", "--get", path]
        result = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "[7]" in result.stdout
        assert "sqlite-jsonb is not loaded" in result.stderr
