#!/usr/bin/env bash
# Builds bin/jsonb.so and bin/sqlite-jsonb. That, demo and test need only Go and a C compiler.
set -euo pipefail
cd "$(dirname "$0")"

readonly GOLANGCI_LINT=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.14.0

# With these the command can write to any database that sqlite3 can. A Go program needs neither.
readonly COMMAND_TAGS=sqlite_fts5,sqlite_math_functions

usage() {
  cat <<'END'
usage: ./build.sh [COMMAND]

  (none)      build the loadable library and the command into bin/
  demo        build, then flatten some real JSON
  test        build, then run the tests; further arguments go to go test
  cover       the same, and fail if they cover 85% of the library or less
  sanitize    run short tests under the race detector, cgocheck2 and AddressSanitizer
  lint        check the Go, the C and the Python
  bench       build, then time our functions beside SQLite's own (-help for options)
  oracle      compare generated queries with PostgreSQL 18 (-help for options)
  shop        run one example program on SQLite and on PostgreSQL 18, and compare
  migrators   have GORM and golang-migrate rebuild the table of a materialized view
  dist        write an archive, a wheel and an sdist to dist/, for this machine or for
              the targets that follow: linux-amd64, linux-arm64, windows-amd64
  test-wheel  dist, then test the packages with Datasette, pandas, SQLAlchemy and others
  test-arm64  dist for arm64, then test that under qemu-user
  test-wine   dist for Windows, then test that under Wine
END
}

build() {
  local folder=${1:-bin} suffix=so
  case $(go env GOOS) in
    darwin) suffix=dylib ;;
    windows) suffix=dll ;;
  esac
  go build -buildmode=c-shared -o "$folder/jsonb.$suffix" ./ext
  rm -f "$folder/jsonb.h"
  go build -tags "$COMMAND_TAGS" -o "$folder/sqlite-jsonb$(go env GOEXE)" ./cmd/sqlite-jsonb
}

cover() {
  go test -timeout 30m -coverpkg="$(go list ./... | grep -vE '/(cmd|ext|tests|jsongen)(/|$)' | paste -sd, -)" -coverprofile=bin/coverage ./... |
    sed 's/coverage: .*//'
  go tool cover -func=bin/coverage | awk 'END { print "statements covered:", $NF; exit !($NF + 0 > 85) }'
}

sanitize() {
  local packages=(. ./jsonb ./tests)
  go test -timeout 30m -short -race "${packages[@]}"
  GOEXPERIMENT=cgocheck2 go test -timeout 30m -short "${packages[@]}"
  go test -timeout 30m -short -asan "${packages[@]}"
}

lint_go() {
  local unformatted
  unformatted=$(gofmt -l .)
  if [[ -n $unformatted ]]; then
    echo "gofmt would change: $unformatted" >&2
    return 1
  fi
  for module in . tests/migrators tests/oracle tests/shop; do
    (cd "$module" && go vet ./... && go run "$GOLANGCI_LINT" run --allow-parallel-runners)
  done
  GOARCH=arm64 go vet ./jsonb # for the files that this processor leaves out
}

lint_c() {
  local generated
  generated=$(mktemp -d)
  (cd internal/bridge && go tool cgo -objdir "$generated" -- -I. $(go list -f '{{join .CgoFiles " "}}'))
  "$(go env CC)" -Wall -Wextra -Werror -fsyntax-only -I"$generated" -Iinternal/bridge \
    -I"$(go list -m -f '{{.Dir}}' github.com/mattn/go-sqlite3)" internal/bridge/*.c ext/*.c tests/*/*.c tests/*/*/*.c
  rm -r "$generated"
}

lint_python() {
  scripts/venv.sh bin/.venv
  PATH=bin/.venv/bin:$PATH
  ruff check --no-cache ext/python
  ruff format --check --no-cache ext/python
  mypy --cache-dir bin/.mypy
}

# Steps are joined by semicolons: && would switch set -e off inside the first.
command=${1:-build}
shift || true
case $command in
  build) build "$@" ;;
  demo) build; scripts/demo.sh ;;
  test) build; go test -timeout 30m "$@" ./... ;;
  cover) build; cover ;;
  sanitize) build; sanitize ;;
  lint) lint_go; lint_c; lint_python ;;
  bench) build; go run ./tests/bench "$@" ;;
  oracle) tests/peers/postgres.sh go -C tests/oracle run . "$@" ;;
  shop) tests/peers/postgres.sh go -C tests/shop test -count=1 "$@" . ;;
  migrators) go -C tests/migrators test "$@" . ;;
  dist) scripts/dist.sh "$@" ;;
  test-wheel) scripts/dist.sh; scripts/test-wheel.sh "$@" ;;
  test-arm64) scripts/dist.sh linux-arm64; scripts/test-cross.sh linux-arm64 -tags "$COMMAND_TAGS" "$@" ;;
  test-wine) scripts/dist.sh windows-amd64; scripts/test-cross.sh windows-amd64 -tags "$COMMAND_TAGS" "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
