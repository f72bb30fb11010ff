import multiprocessing
import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

import pytest
import sqlite_utils

import sqlite_jsonb

pytestmark = [pytest.mark.skipif(sys.platform != "linux", reason="memfd"), pytest.mark.filterwarnings("ignore:.*fork")]

TOTAL = "SELECT sum(value) FROM jsonb_array_elements(?)"

carried = sqlite_jsonb.connect(":memory:")


def total(n: int) -> int:
    return sqlite_jsonb.connect(":memory:").execute(TOTAL, [f"[{n}, 1]"]).fetchone()[0]


def total_by_sqlite_utils(n: int) -> int:
    return sqlite_utils.Database(memory=True).execute(TOTAL, [f"[{n}, 1]"]).fetchone()[0]


def total_in_threads(n: int) -> int:
    with ThreadPoolExecutor(8) as pool:
        return max(pool.map(total, [n] * 16))


def total_after_collections(n: int) -> int:
    conn = sqlite_jsonb.connect(":memory:")
    for _ in range(100):
        conn.execute("SELECT length(jsonb_agg(value)) FROM generate_series(1, 20000)").fetchone()
    return total(n)


def total_on_carried(n: int) -> int:
    return carried.execute(TOTAL, [f"[{n}, 1]"]).fetchone()[0]


@pytest.mark.parametrize("work", [total, total_by_sqlite_utils, total_in_threads, total_after_collections])
def test_a_new_connection_works_in_a_forked_worker(work: Any) -> None:
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        assert list(pool.map(work, range(4), timeout=120)) == [1, 2, 3, 4]


def test_a_carried_connection_is_refused() -> None:
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("fork"))
    with pool, pytest.raises(sqlite3.OperationalError, match=r"fork.*new connection.*55000"):
        pool.submit(total_on_carried, 1).result(timeout=120)
    assert total_on_carried(1) == 2


IN_A_CHILD = """
import os, sqlite3, sys

def version():
    conn = sqlite3.connect(":memory:")
    conn.enable_load_extension(True)
    conn.load_extension("./jsonb.so")
    return conn.execute("SELECT 'works' WHERE jsonb_version() NOT NULL").fetchone()[0]

version()
exec(sys.argv[1])
if os.fork() == 0:
    try:
        print(version())
    except sqlite3.OperationalError as error:
        print(error)
else:
    os.wait()
"""


@pytest.mark.parametrize(
    ("meanwhile", "words"),
    [
        ("os.chdir('/')", "works"),
        ("os.closerange(3, 1000)", "works"),
        ("os.remove('jsonb.so')", "made by fork()"),
        ("os.remove('jsonb.so'); open('jsonb.so', 'w').write('another release')", "made by fork()"),
    ],
)
def test_what_the_parent_did_before_it_forked(tmp_path: Path, meanwhile: str, words: str) -> None:
    shutil.copy(sqlite_jsonb.loadable_path(), tmp_path)
    assert words in subprocess.check_output([sys.executable, "-c", IN_A_CHILD, meanwhile], cwd=tmp_path, text=True)


APP = """
import os, sqlite_jsonb

sqlite_jsonb.connect(":memory:").close()
master = os.getpid()

def app(environ, start_response):
    start_response("200 OK", [])
    [(total,)] = sqlite_jsonb.connect(":memory:").execute("SELECT sum(n::int) FROM jsonb_array_elements('[1, 2]') n")
    return [f"{total} {os.getpid() != master}".encode()]
"""


def test_gunicorn_with_preload(tmp_path: Path, serving: Any, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "shop.py").write_text(APP)
    monkeypatch.setenv("HOME", os.fspath(tmp_path))
    options = ["--preload", "--workers=2", "--max-requests=2", "--bind=127.0.0.1:{port}", "--chdir", tmp_path]
    with serving(sys.executable, "-m", "gunicorn", *options, "shop:app") as address:
        answers = {build_opener(ProxyHandler({})).open(address, timeout=120).read() for _ in range(8)}
    assert answers == {b"3 True"}
