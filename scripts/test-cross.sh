#!/usr/bin/env bash
# test-cross.sh TARGET [FLAG...] tests bin/TARGET under an emulator. The flags go to go test.
# The SQL tests run through the driver, in one process. The command and the library, which
# would each cost an emulator's start for every case, get one query.
set -euo pipefail
cd "$(dirname "$0")/.."
target=$1
shift

compile() { scripts/target.sh "$target" sh -c '$CC "$@"' cc -O0 -g0 -w -fno-sanitize=undefined "$@"; }

set_up_wine() {
  export WINEPREFIX=$PWD/bin/.wine WINEDEBUG=-all
  wine wineboot
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [[ -e $library ]] || compile -shared -o "$library" tests/testdata/process_prng.c -ladvapi32
}

case $target in
  linux-arm64) emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu) suffix= ;;
  windows-amd64)
    set_up_wine
    emulator=(wine) suffix=.exe
    # Go's clock and SQLite's are not the same one there.
    set -- -skip 'TestSQLFiles/postgres18_times.sql/driver/the_present_is_one_value' "$@"
    ;;
  *) echo "there is no emulator for $target" >&2 && exit 2 ;;
esac

expect() {
  local wanted=$1 got
  shift
  got=$("${emulator[@]}" "$@" | tr -d '\r')
  if [[ $got != "$wanted" ]]; then
    echo "$1 gave \"$got\", and not \"$wanted\"" >&2
    return 1
  fi
  echo "ok  $1"
}

sqlite=$(go list -m -f '{{.Dir}}' github.com/mattn/go-sqlite3)
host=bin/$target/small_host$suffix
compile -I"$sqlite" -o "$host" tests/testdata/small_host.c "$sqlite/sqlite3-binding.c"

query="SELECT sum(c1) FROM json_table('[{\"n\": 2}, {\"n\": 20}, {\"n\": 22}]', '\$[*] ? (@.n > 10)', 'n INT')"
expect 42 "$host" "bin/$target/jsonb" "$query"
expect 42 "bin/$target/sqlite-jsonb$suffix" :memory: "$query"
scripts/target.sh "$target" go test -vet=off -exec "${emulator[*]}" -run 'TestSQLFiles/.*/driver' "$@" ./tests
