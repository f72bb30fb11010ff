#!/usr/bin/env bash
# Installs the packages from dist/ in fresh environments outside the checkout, and tests them there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1

cp -r "$root/ext/python/tests" "$root/README.md" "$root/docs" "$outside"
cd "$outside"

"$root/scripts/venv.sh" wheel
wheel/bin/pip install -q "$root"/dist/*.whl
wheel/bin/pytest -q "$@" tests

# Datasette 1.0 needs an environment of its own, so that one tries the other two ways to install.
"$root/scripts/venv.sh" source datasette1
source/bin/pip install -q --no-cache-dir "$root"/dist/sqlite_jsonb-*.tar.gz
source/bin/pytest -q "$@" tests/test_datasette.py tests/test_package.py
source/bin/pip install -q -e "$root"
source/bin/pytest -q "$@" tests/test_package.py
