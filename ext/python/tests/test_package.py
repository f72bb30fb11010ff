"""These hold however the package was installed."""

import subprocess
import sys
from importlib import metadata
from pathlib import Path

import sqlite_jsonb


def test_it_is_the_librarys_version_and_needs_nothing() -> None:
    conn = sqlite_jsonb.connect(":memory:")
    assert conn.execute("SELECT jsonb_version()").fetchone() == (metadata.version("sqlite-jsonb"),)
    assert not metadata.requires("sqlite-jsonb")


def test_it_carries_the_command(tmp_path: Path) -> None:
    command = Path(sys.executable).with_name("sqlite-jsonb")
    (tmp_path / "a.json").write_text('[{"n": 1}, {"n": 2}]')
    subprocess.run([command, "flatten", "a.db", "a", "a.json"], cwd=tmp_path, check=True)
    assert sqlite_jsonb.connect(tmp_path / "a.db").execute("SELECT sum(n) FROM a").fetchone() == (3,)
