#!/usr/bin/env bash
# Runs a command beside a throwaway MariaDB, whose socket it finds in $MARIADB_SOCKET. Needs Debian's mariadb-server.
set -euo pipefail
PATH=$PATH:/usr/sbin
data=$(mktemp -d)
options=(--no-defaults --datadir="$data" --user="$(id -un)" --innodb-buffer-pool-size=1G)
mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal >/dev/null
mariadbd "${options[@]}" --skip-networking --socket="$data/socket" --character-set-server=utf8mb4 </dev/null >"$data/log" 2>&1 &
server=$!
trap 'kill $server; wait $server; rm -rf "$data"' EXIT

until [[ -S $data/socket ]]; do
  kill -0 $server || { cat "$data/log" >&2 && exit 1; }
  sleep 0.1
done
MARIADB_SOCKET=$data/socket "$@"
