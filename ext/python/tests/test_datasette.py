import json
import socket
import sqlite3
import subprocess
import sys
import time
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import pytest

CONFIG = {
    "settings": {"max_expansion": 100},
    "tables": {'order "lines"': "'$.items[*]' COLUMNS (sku TEXT, qty INT) -- a comment"},
}


def datasette(folder, config):
    with sqlite3.connect(folder / "shop.db") as conn:
        conn.execute("""CREATE TABLE orders AS SELECT '{"items": [{"sku": "A", "qty": 2}]}' AS doc""")
    (folder / "metadata.json").write_text(json.dumps({"plugins": {"sqlite-jsonb": config}}))
    return [sys.executable, "-m", "datasette", "-i", folder / "shop.db", "-m", folder / "metadata.json"]


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]

    def query(sql):
        url = f"http://127.0.0.1:{port}/shop.json?" + urlencode({"sql": sql, "_shape": "arrays"})
        try:
            return json.load(build_opener(ProxyHandler({})).open(url, timeout=60))["rows"]
        except HTTPError as refusal:
            return json.load(refusal)["error"]

    command = [*datasette(tmp_path_factory.mktemp("site"), CONFIG), "-h", "127.0.0.1", "-p", str(port)]
    with subprocess.Popen(command) as server:
        try:
            for _ in range(300):
                try:
                    query("SELECT 1")
                    break
                except URLError:
                    time.sleep(0.1)
            yield query
        finally:
            server.terminate()


def test_a_configured_table_on_an_immutable_database(ask):
    assert ask('SELECT sku, qty FROM orders, "order ""lines"""(doc)') == [["A", 2]]


def test_a_visitors_own_json_table(ask):
    assert ask("SELECT c1 FROM orders, json_table(doc, '$.items[*] ? (@.qty > 1)', 'sku TEXT')") == [["A"]]


@pytest.mark.parametrize(
    ("sql", "words"),
    [
        ("SELECT jsonb_config('max_expansion', NULL)", "locked"),
        ("SELECT jsonb_exec('CREATE TEMP TABLE t(a)')", "locked"),
        ("SELECT * FROM jsonb_read('metadata.json')", "no such table"),
        ("SELECT count(*) FROM unnest(printf('%.101c', 'x'), NULL)", "max_expansion"),
        ("SELECT 1 FROM jsonb_stream_guard('', 0, '', '') CROSS JOIN unnest(printf('%.101c', 'x'), NULL)", "limit"),
        ("SELECT jsonb_path_exists(printf('%.900c%.900c', '[', ']'), '$.**.**.**.**.**.**.none')", "max_steps"),
    ],
)
def test_a_visitor_is_refused(ask, sql, words):
    assert words in ask(sql)
    assert ask("SELECT jsonb_config('max_expansion')") == [[100]]


@pytest.mark.parametrize(
    ("config", "words"),
    [({"table": {}}, "no option 'table'"), ({"tables": {"t": "'$' COLUMNS (a MONEY)"}}, 'column "a"')],
)
def test_a_bad_configuration_stops_the_server_and_says_why(tmp_path, config, words):
    result = subprocess.run([*datasette(tmp_path, config), "--get", "/shop.json"], capture_output=True, text=True)
    assert result.returncode != 0
    assert words in result.stderr
