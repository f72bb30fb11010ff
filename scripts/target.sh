#!/usr/bin/env bash
# Runs a command with Go set up to build for another platform.
#
#   scripts/target.sh linux-arm64 go build ./cmd/sqlite-jsonb
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
target=$1
shift

case $target in
  linux-amd64) CC="zig cc -target x86_64-linux-gnu.2.17" ;;
  linux-arm64) CC="zig cc -target aarch64-linux-gnu.2.17" ;;
  windows-amd64) CC=x86_64-w64-mingw32-gcc ;;
  *) echo "there is no target $target; the targets are linux-amd64, linux-arm64 and windows-amd64" >&2 && exit 2 ;;
esac

if [[ $CC == zig* ]]; then
  "$root/scripts/venv.sh" "$root/bin/.venv-cross" cross
  PATH=$("$root/bin/.venv-cross/bin/python" -c 'import ziglang; print(ziglang.__path__[0])'):$PATH
elif ! command -v "$CC" >/dev/null; then
  echo "$target needs $CC, which Debian has in gcc-mingw-w64-x86-64" >&2
  exit 1
fi

# A position-independent command shares its compiled packages with the library, which halves the work.
GOFLAGS="$(go env GOFLAGS) -trimpath -buildmode=pie -ldflags=-s"
export CC GOFLAGS GOOS=${target%-*} GOARCH=${target#*-} CGO_ENABLED=1 CGO_CFLAGS="-O2 -g0"
exec "$@"
