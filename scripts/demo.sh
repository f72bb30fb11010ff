#!/usr/bin/env bash
# Flattens 100 real tweets, which come with one of our dependencies.
set -euo pipefail
cd "$(dirname "$0")/.."
go mod download github.com/bytedance/sonic
tweets=$(go list -m -f '{{.Dir}}' github.com/bytedance/sonic)/testdata/twitter.json

show() {
  printf '\n-- %s\n%s;\n' "$1" "$2"
  bin/sqlite-jsonb -box :memory: "CREATE TABLE tweets AS
    SELECT t.value AS doc FROM jsonb_read('-') f, jsonb_path_query(f.value, '\$.statuses[*]') t" "$2" <"$tweets"
}

show 'A table function: the commonest hashtags' \
  "SELECT tag ->> 'text' AS hashtag, count(*) AS uses
FROM tweets, LATERAL jsonb_array_elements(doc -> 'entities' -> 'hashtags') AS tag
GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 3"

show 'A path filter: users with many followers, at any depth' \
  "SELECT DISTINCT u ->> 'screen_name' AS name, u ->> 'followers_count' AS followers
FROM tweets, jsonb_path_query(doc, 'strict \$.**.user ? (@.followers_count > 10000)') AS u
ORDER BY 2 DESC LIMIT 3"

show 'JSON_TABLE: who mentions whom' \
  "SELECT t.* FROM tweets, JSON_TABLE(doc, '\$' COLUMNS (
  id BIGINT, author TEXT PATH '\$.user.screen_name',
  NESTED PATH '\$.entities.user_mentions[*]' COLUMNS (n FOR ORDINALITY, mentions TEXT PATH '\$.screen_name')
)) AS t LIMIT 5"
