"""Builds the library and the command into the wheel, and tags it for one platform and any Python.

SQLITE_JSONB_TARGET names another platform to build for, as scripts/target.sh does.
"""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

TAGS = {"linux-amd64": "manylinux_2_17_x86_64", "linux-arm64": "manylinux_2_17_aarch64", "windows-amd64": "win_amd64"}


def own_tag() -> str:
    if sys.platform == "darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    libc, version = platform.libc_ver()
    if libc != "glibc":
        raise RuntimeError("sqlite-jsonb builds from source only on macOS, and on Linux with glibc")
    return f"manylinux_{version.replace('.', '_')}_{platform.machine()}"


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        target = os.environ.get("SQLITE_JSONB_TARGET", "")
        folder = Path(self.root, "bin", target)
        if target and target not in TAGS:
            raise RuntimeError(f"there is no target {target}; the targets are {', '.join(TAGS)}")
        build_data.update(pure_python=False, tag=f"py3-none-{TAGS.get(target) or own_tag()}")
        self.compile(target, folder)

        [library] = folder.glob("jsonb.*")
        command = folder / ("sqlite-jsonb.exe" if library.suffix == ".dll" else "sqlite-jsonb")
        build_data["shared_scripts"][str(command)] = command.name
        if version == "editable":
            # A link, so that the package follows ./build.sh.
            link = Path(self.root, "ext", "python", "sqlite_jsonb", library.name)
            link.unlink(missing_ok=True)
            link.symlink_to(os.path.relpath(library, link.parent))
            return
        for file in (library, folder / "LICENSES"):
            build_data["force_include"][str(file)] = f"sqlite_jsonb/{file.name}"

    def compile(self, target: str, folder: Path) -> None:
        if not shutil.which("go"):
            raise RuntimeError("building sqlite-jsonb needs Go 1.26 and a C compiler, and go is not on PATH")
        shell = ["bash", "scripts/target.sh", target, "bash"] if target else ["bash"]
        subprocess.run([*shell, "build.sh", "build", str(folder)], cwd=self.root, check=True)
        notices = subprocess.check_output([*shell, "scripts/licenses.sh"], cwd=self.root)
        (folder / "LICENSES").write_bytes(notices)
