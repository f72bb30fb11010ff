#!/usr/bin/env bash
# Installs the wheel from dist/ in a fresh environment outside the checkout, and tests it there.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT

"$root/scripts/venv.sh" "$outside/venv"
cp -r "$root/ext/python/tests" "$outside"
cd "$outside"
venv/bin/pip install -q --disable-pip-version-check "$root"/dist/*.whl
venv/bin/pytest -q "$@" tests
