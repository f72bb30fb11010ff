#!/usr/bin/env bash
# Builds bin/jsonb.so and bin/sqlite-jsonb. It needs only Go and a C compiler.
set -euo pipefail
cd "$(dirname "$0")"

readonly GOLANGCI_LINT=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.14.0

library=bin/jsonb.so
[[ $(go env GOOS) != darwin ]] || library=bin/jsonb.dylib

usage() {
  cat <<'END'
usage: ./build.sh [COMMAND]

  (none)  build the loadable library and the command into bin/
  demo    build, then flatten some real JSON
  test    build, then run the tests; further arguments go to go test
  lint    check formatting, go vet, golangci-lint and the C warnings
  bench   build, then time our functions beside SQLite's own (-help for options)
  oracle  compare generated queries with PostgreSQL 18 (-help for options)
  dist    write an archive and a Python wheel to dist/
END
}

build() {
  go build -buildmode=c-shared -o "$library" ./ext
  rm -f bin/jsonb.h
  go build -o bin/sqlite-jsonb ./cmd/sqlite-jsonb
}

lint() {
  local unformatted
  unformatted=$(gofmt -l .)
  if [[ -n $unformatted ]]; then
    echo "gofmt would change: $unformatted" >&2
    return 1
  fi
  go vet ./...
  go run "$GOLANGCI_LINT" run --allow-parallel-runners
  lint_c
}

lint_c() {
  local generated
  generated=$(mktemp -d)
  (cd internal/bridge && go tool cgo -objdir "$generated" -- -I. $(go list -f '{{join .CgoFiles " "}}'))
  "$(go env CC)" -Wall -Wextra -Werror -fsyntax-only -I"$generated" -Iinternal/bridge internal/bridge/*.c ext/*.c
  rm -r "$generated"
}

command=${1:-build}
shift || true
case $command in
  build) build ;;
  test) build && go test "$@" ./... ;;
  lint) lint ;;
  bench) build && go run ./tests/bench "$@" ;;
  oracle) tests/peers/postgres.sh go -C tests/oracle run . "$@" ;;
  dist) build && scripts/dist.sh "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2 && exit 2 ;;
esac
