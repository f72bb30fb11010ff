#!/usr/bin/env bash
# Writes an archive, a wheel and their checksums to dist/. Building the wheel builds bin/.
set -euo pipefail
cd "$(dirname "$0")/.."
checksums() { if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

rm -rf dist
scripts/venv.sh bin/.venv
(cd ext/python && ../../bin/.venv/bin/hatchling build -t wheel -d ../../dist >/dev/null)

name=sqlite-jsonb-$(bin/sqlite-jsonb :memory: 'SELECT jsonb_version()')-$(go env GOOS)-$(go env GOARCH)
mkdir "dist/$name"
cp bin/jsonb.* bin/sqlite-jsonb bin/LICENSES LICENSE "dist/$name"
cd dist
(cd "$name" && sums=$(checksums -- *) && echo "$sums" >SHA256SUMS)
tar -czf "$name.tar.gz" "$name"
rm -r "$name"
sums=$(checksums -- *) && echo "$sums" | tee SHA256SUMS
