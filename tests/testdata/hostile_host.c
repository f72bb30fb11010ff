// A host that does to the library what only C can: hostile_host LIBRARY SCENE.
// It says what went wrong, and exits with 1.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sqlite3-binding.h"

#define CHECK(condition)                                                 \
  do {                                                                   \
    if (!(condition)) {                                                  \
      fprintf(stderr, "line %d: %s; last: %s\n", __LINE__, #condition, last); \
      _exit(1);                                                          \
    }                                                                    \
  } while (0)

static const char *library;
static char last[512]; // the last value or error

static const char query[] =
    "CREATE VIRTUAL TABLE IF NOT EXISTS t USING json_table('$[*]' COLUMNS (a TEXT));"
    "SELECT jsonb_agg(a || e.value) || jsonb_build_array(1, 2, 3, 4, 5, 6, 7, 8, 9)"
    "FROM t('[{\"a\": \"\\u0041\"}, {\"a\": true}]'), jsonb_each_text('{\"k\": [ 1 ]}') e WHERE e.key = 'k'";
static const char answer[] = "[\"A[1]\",\"true[1]\"][1,2,3,4,5,6,7,8,9]";

static int keep(void *unused, int count, char **values, char **names) {
  (void)unused, (void)count, (void)names;
  snprintf(last, sizeof last, "%s", values[0] ? values[0] : "NULL");
  return 0;
}

static int run(sqlite3 *db, const char *sql) {
  int code = sqlite3_exec(db, sql, keep, NULL, NULL);
  if (code != SQLITE_OK) snprintf(last, sizeof last, "%s", sqlite3_errmsg(db));
  return code;
}

static sqlite3 *open_empty(void) {
  sqlite3 *db;
  CHECK(sqlite3_open(":memory:", &db) == SQLITE_OK);
  sqlite3_db_config(db, SQLITE_DBCONFIG_LOOKASIDE, NULL, 0, 0);
  sqlite3_enable_load_extension(db, 1);
  return db;
}

static int load(sqlite3 *db) {
  char *message = NULL;
  int code = sqlite3_load_extension(db, library, NULL, &message);
  snprintf(last, sizeof last, "%s", message ? message : "");
  sqlite3_free(message);
  return code;
}

static sqlite3 *open_loaded(void) {
  sqlite3 *db = open_empty();
  CHECK(load(db) == SQLITE_OK);
  return db;
}

static void await_child(void) {
  int status;
  CHECK(wait(&status) > 0 && status == 0);
}

static int copies_loaded(void) {
  int count = 0;
  char line[1024];
  FILE *maps = fopen("/proc/self/maps", "r");
  while (fgets(line, sizeof line, maps)) count += strstr(line, "memfd:sqlite-jsonb") && strstr(line, " r-xp ");
  fclose(maps);
  return count;
}

// Each generation's new connections work, and share one copy of the library.
static void descend(int generations) {
  int inherited = copies_loaded();
  sqlite3 *first = open_loaded(), *second = open_loaded();
  CHECK(run(first, query) == SQLITE_OK && strcmp(last, answer) == 0);
  CHECK(copies_loaded() == inherited + 1);
  if (generations > 1) {
    if (fork() == 0) {
      alarm(20);
      CHECK(run(first, query) != SQLITE_OK && strstr(last, "fork") && sqlite3_close(first) == SQLITE_OK);
      descend(generations - 1);
      _exit(0);
    }
    await_child();
  }
  CHECK(run(second, query) == SQLITE_OK && strcmp(last, answer) == 0);
}

// On a connection that the child inherits, everything fails at once and names fork, even a scan that the parent began.
// The parent carries on.
static void fork_in_mid_scan(void) {
  sqlite3 *db = open_loaded();
  sqlite3_stmt *scan;
  CHECK(run(db, query) == SQLITE_OK);
  sqlite3_prepare_v2(db, "SELECT value FROM jsonb_array_elements('[1,2,3,4,5,6,7,8,9]')", -1, &scan, NULL);
  CHECK(sqlite3_step(scan) == SQLITE_ROW);
  if (fork() == 0) {
    alarm(20);
    while (sqlite3_step(scan) == SQLITE_ROW) continue;
    CHECK(strstr(sqlite3_errmsg(db), "fork"));
    sqlite3_finalize(scan);
    const char *calls[] = {query, "SELECT jsonb_version()", "SELECT jsonb_agg(1)", "SELECT jsonb_agg(1) WHERE 0", "SELECT * FROM unnest('a', ',')"};
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) CHECK(run(db, calls[i]) != SQLITE_OK && strstr(last, "fork"));
    CHECK(run(db, "SELECT 1") == SQLITE_OK && sqlite3_close(db) == SQLITE_OK);
    descend(6);
    _exit(0);
  }
  await_child();
  CHECK(run(db, query) == SQLITE_OK && strcmp(last, answer) == 0);
}

static sqlite3_mem_methods real;
static long until_failure = -1;

static sqlite3 *to_interrupt; // if set, the allocation succeeds and this is interrupted instead

static int fails_now(void) {
  if (until_failure-- != 0) return 0;
  if (to_interrupt) sqlite3_interrupt(to_interrupt);
  return !to_interrupt;
}

static void *failing_malloc(int size) { return fails_now() ? NULL : real.xMalloc(size); }
static void *failing_realloc(void *old, int size) { return fails_now() ? NULL : real.xRealloc(old, size); }

static void use_failing_allocator(void) {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real);
  sqlite3_mem_methods failing = real;
  failing.xMalloc = failing_malloc, failing.xRealloc = failing_realloc;
  CHECK(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing) == SQLITE_OK);
}

// Each allocation fails in its turn. The query fails or is right, the next one is right, and nothing leaks.
static void starve(void) {
  use_failing_allocator();
  for (long turn = 0, failed = 1; failed; turn++) {
    sqlite3 *db = open_empty();
    until_failure = turn;
    int loaded = load(db) == SQLITE_OK;
    CHECK(!loaded || run(db, query) != SQLITE_OK || strcmp(last, answer) == 0);
    failed = until_failure < 0, until_failure = -1;
    CHECK(loaded || load(db) == SQLITE_OK);
    CHECK(run(db, query) == SQLITE_OK && strcmp(last, answer) == 0);
    CHECK(sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == 0);
    CHECK(failed || turn > 100);
  }
}

// All of the library's C memory is SQLite's, so SQLite's count shows any leak.
static void repeat(void) {
  for (int i = 0; i < 10000; i++) {
    sqlite3 *db = open_loaded();
    CHECK(run(db, "SELECT * FROM jsonb_each('[')") != SQLITE_OK);
    if (i == 0)
      CHECK(run(db, "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000000)"
                    "SELECT count((SELECT to_jsonb(value) FROM jsonb_array_elements_text('[' || i || ']'))) FROM n") == SQLITE_OK);
    CHECK(sqlite3_close(db) == SQLITE_OK);
  }
  CHECK(sqlite3_memory_used() == 0 && sqlite3_memory_highwater(0) > 0);
}

// Ways for a write to fail at a chosen turn. Each disarms with a turn of -1.
static int stop_once(void *unused) { return (void)unused, until_failure-- == 0; }
static int stop_from_now_on(void *unused) { return (void)unused, until_failure-- <= 0; }

static void fail_allocation(sqlite3 *db, long turn) { (void)db, until_failure = turn; }

static void interrupt_at_allocation(sqlite3 *db, long turn) { to_interrupt = db, until_failure = turn; }

static void stop_one_step(sqlite3 *db, long turn) {
  until_failure = turn;
  sqlite3_progress_handler(db, 1, turn < 0 ? NULL : stop_once, NULL);
}

static void stop_every_later_step(sqlite3 *db, long turn) {
  until_failure = turn;
  sqlite3_progress_handler(db, 1, turn < 0 ? NULL : stop_from_now_on, NULL);
}

static const char write_script[] =
    "SELECT jsonb_exec('INSERT INTO t VALUES (1); CREATE INDEX i ON t(x); DROP TABLE old;"
    "CREATE VIEW v AS SELECT * FROM jsonb_each(1) e(k, v); INSERT INTO t VALUES (2); %s')";
static const char contents[] =
    "SELECT (SELECT total(x) FROM t) || ' ' || (SELECT group_concat(substr(name, 1, 5)) FROM sqlite_schema)";

static int holds(sqlite3 *db, const char *expected) {
  CHECK(run(db, contents) == SQLITE_OK);
  return strcmp(last, expected) == 0;
}

// Reports whether the fault struck. The work is kept whole or not at all, and no transaction of the library's is left.
static int write_with_fault(void (*arm)(sqlite3 *, long), long turn, int inside, const char *more) {
  sqlite3 *db = open_loaded();
  CHECK(run(db, "CREATE TABLE t(x); CREATE TABLE old(x); CREATE TEMP TABLE scratch(x)") == SQLITE_OK);
  CHECK(!inside || run(db, "BEGIN; INSERT INTO t VALUES (10)") == SQLITE_OK);
  char script[512];
  snprintf(script, sizeof script, write_script, more);
  arm(db, turn);
  int code = run(db, script);
  int struck = until_failure < 0;
  arm(db, -1);

  int open = !sqlite3_get_autocommit(db);
  CHECK(open == inside || (inside && code != SQLITE_OK));
  CHECK(run(db, "RELEASE \"jsonb$atomically\"") == SQLITE_ERROR);
  // SQLite may still fail the SELECT once the function has returned.
  int whole = holds(db, open ? "13.0 t,i,jsonb,v" : "3.0 t,i,jsonb,v") && open == inside;
  CHECK(whole || (code != SQLITE_OK && holds(db, open ? "10.0 t,old" : "0.0 t,old")));
  CHECK(sqlite3_close(db) == SQLITE_OK);
  return struck;
}

static void fail_every_step(void (*arm)(sqlite3 *, long), const char *more) {
  for (int inside = 0; inside <= 1; inside++) {
    long turn = 0;
    while (write_with_fault(arm, turn, inside, more)) turn++;
    CHECK(turn > 100);
  }
}

static void starve_writes(void) {
  use_failing_allocator();
  fail_every_step(fail_allocation, "");
}

static void interrupt_writes(void) {
  use_failing_allocator();
  fail_every_step(interrupt_at_allocation, "DROP TABLE scratch");
}

static void stop_writes(void) {
  fail_every_step(stop_one_step, "DROP TABLE scratch");
  fail_every_step(stop_every_later_step, "DROP TABLE scratch");
}

int main(int argc, char **argv) {
  const struct {
    const char *name;
    void (*play)(void);
  } scenes[] = {{"fork", fork_in_mid_scan},       {"starve", starve},
                {"repeat", repeat},               {"starve-writes", starve_writes},
                {"stop-writes", stop_writes},     {"interrupt-writes", interrupt_writes}};
  CHECK(argc == 3);
  library = argv[1];
  for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
    if (strcmp(argv[2], scenes[i].name) == 0) return scenes[i].play(), 0;
  }
  return 2;
}
