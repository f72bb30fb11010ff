// small_host LIBRARY SQL loads the library, and prints the first column of each row.
// It stands in for the sqlite3 shell on a platform that is only emulated.
#include <stdio.h>

#include "sqlite3-binding.h"

static int print_row(void *unused, int count, char **values, char **names) {
  (void)unused, (void)count, (void)names;
  return puts(values[0] ? values[0] : "NULL") < 0;
}

int main(int argc, char **argv) {
  sqlite3 *db;
  char *message = NULL;
  if (argc != 3 || sqlite3_open(":memory:", &db) != SQLITE_OK) return 2;
  sqlite3_enable_load_extension(db, 1);
  if (sqlite3_load_extension(db, argv[1], NULL, &message) || sqlite3_exec(db, argv[2], print_row, NULL, &message)) {
    fprintf(stderr, "%s\n", message);
    return 1;
  }
  return sqlite3_close(db);
}
