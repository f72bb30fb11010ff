// A plain C program that loads the extension, so that it is timed as the sqlite3 shell
// or Python would run it. Compiled against the same SQLite as the driver.
//
//   host DATABASE [LIBRARY]
//
// For each line of SQL on standard input it prints the nanoseconds taken and the last row.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sqlite3-binding.h"

static long long now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static int keep_row(void *kept, int count, char **values, char **names) {
  (void)names;
  sqlite3_str_reset(kept);
  for (int i = 0; i < count; i++) sqlite3_str_appendf(kept, " %s", values[i]);
  return 0;
}

static void check(int code, const char *message) {
  if (code == SQLITE_OK) return;
  fprintf(stderr, "host: %s\n", message ? message : sqlite3_errstr(code));
  exit(1);
}

int main(int argc, char **argv) {
  sqlite3 *db;
  char *message = NULL, *line = NULL;
  size_t size = 0;
  check(sqlite3_open(argv[1], &db), NULL);
  if (argc > 2) {
    sqlite3_enable_load_extension(db, 1);
    int code = sqlite3_load_extension(db, argv[2], NULL, &message);
    check(code, message);
  }
  sqlite3_str *row = sqlite3_str_new(NULL);
  while (getline(&line, &size, stdin) > 0) {
    sqlite3_str_reset(row);
    long long start = now();
    int code = sqlite3_exec(db, line, keep_row, row, &message);
    check(code, message);
    printf("%lld%s\n", now() - start, sqlite3_str_length(row) ? sqlite3_str_value(row) : "");
    fflush(stdout);
  }
  return 0;
}
