import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def manual() -> Callable[[str, str], list[str]]:
    """Gives the blocks of one language on a page. The tests run in the checkout, or beside a copy of the manual."""
    root = next(folder for folder in Path(__file__).parents if (folder / "README.md").exists())

    def blocks(page: str, language: str) -> list[str]:
        return [block.split("```")[0] for block in (root / page).read_text().split(f"```{language}\n")[1:]]

    return blocks


@pytest.fixture(scope="session")
def serving() -> Callable[..., AbstractContextManager[str]]:
    """Runs a server whose command has {port} in it, and gives its address."""

    @contextmanager
    def serve(*command: object) -> Iterator[str]:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        with subprocess.Popen([str(word).replace("{port}", str(port)) for word in command]) as server:
            try:
                for _ in range(1200):
                    assert server.poll() is None
                    with socket.socket() as probe:
                        if probe.connect_ex(("127.0.0.1", port)) == 0:
                            break
                    time.sleep(0.1)
                yield f"http://127.0.0.1:{port}"
            finally:
                server.terminate()

    return serve
