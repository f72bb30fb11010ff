#!/usr/bin/env bash
# Writes to dist/ an sdist, an archive and a wheel for each target, and their checksums.
# With no target it builds for this machine, in bin/. Any other is built in bin/TARGET/.
set -euo pipefail
cd "$(dirname "$0")/.."
checksums() { if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

audit() {
  local wheel=$1 tag found
  tag=$(basename "${wheel##*-}" .whl)
  found=$(bin/.venv-cross/bin/auditwheel show "$wheel" | tr '\n' ' ')
  if [[ $found != *"consistent with the following platform tag: \"$tag\""* ]]; then
    echo "auditwheel does not confirm $tag: $found" >&2
    return 1
  fi
}

package() {
  local target=$1 name
  name=sqlite-jsonb-$version-${target:-$(go env GOOS)-$(go env GOARCH)}
  SQLITE_JSONB_TARGET=$target "$hatchling" build -t wheel -d "dist/$name"
  [[ $target != linux-* ]] || audit "dist/$name"/*.whl
  mv "dist/$name"/*.whl dist

  cp "bin/$target"/{jsonb.*,sqlite-jsonb*,LICENSES} LICENSE "dist/$name"
  (cd "dist/$name" && sums=$(checksums -- *) && echo "$sums" >SHA256SUMS)
  case $target in
    windows-*) (cd dist && ../bin/.venv-dist/bin/python -m zipfile -c "$name.zip" "$name") ;;
    *) tar -C dist -czf "dist/$name.tar.gz" "$name" ;;
  esac
  rm -r "dist/$name"
}

rm -rf dist
scripts/venv.sh bin/.venv-dist dist
hatchling=bin/.venv-dist/bin/hatchling
version=$("$hatchling" version)
"$hatchling" build -t sdist
for target in "${@:-}"; do
  package "$target"
done
cd dist
sums=$(checksums -- *) && echo "$sums" | tee SHA256SUMS
