#!/usr/bin/env bash
# venv.sh FOLDER [SET] makes a virtual environment with ext/python/requirements-SET.txt, unless it is up to date.
set -euo pipefail
venv=$1 requirements=$(dirname "$0")/../ext/python/requirements-${2:-dev}.txt
cmp -s "$requirements" "$venv/requirements.txt" && exit

for python in python3 /usr/bin/python3; do
  if "$python" -c 'import sqlite3; sqlite3.Connection.load_extension' 2>/dev/null; then
    "$python" -m venv --clear "$venv"
    "$venv/bin/pip" install -q --disable-pip-version-check -r "$requirements"
    cp "$requirements" "$venv/requirements.txt"
    exit
  fi
done
echo "found no python3 whose sqlite3 can load extensions" >&2
exit 1
