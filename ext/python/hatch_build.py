"""Builds the library into the wheel, and tags the wheel for this platform and any Python."""

from __future__ import annotations

import platform
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def platform_tag() -> str:
    if sys.platform == "darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    libc, version = platform.libc_ver()
    if libc != "glibc":
        raise RuntimeError("the library loads only on macOS, and on Linux with glibc")
    return f"manylinux_{version.replace('.', '_')}_{platform.machine()}"


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root).parents[1]
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag()}")
        subprocess.run([root / "build.sh"], check=True)
        notices = root / "bin" / "LICENSES"
        notices.write_bytes(subprocess.check_output([root / "scripts" / "licenses.sh"]))
        for file in [notices, *(root / "bin").glob("jsonb.*")]:
            build_data["force_include"][str(file)] = f"sqlite_jsonb/{file.name}"
