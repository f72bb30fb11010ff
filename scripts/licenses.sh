#!/usr/bin/env bash
# Prints our licence, and those of all that is compiled into the library and the command.
set -euo pipefail
cd "$(dirname "$0")/.."
{
  go list -deps -f '{{with .Module}}{{.Path}} {{.Dir}}{{end}}' ./ext ./cmd/sqlite-jsonb | sort -u
  echo "Go $(go env GOROOT)"
} | while read -r name folder; do
  for file in "$folder"/{LICENSE,COPYING,NOTICE}*; do
    [[ ! -f $file ]] || { printf '==== %s ====\n\n' "$name" && cat "$file" && echo; }
  done
done
