// lookaside_host LIBRARY SLOTS loads the library twice on a connection with a lookaside of that many large slots.
// It prints how many slots a statement takes, and then how many more are in use after each load than before.
#include <stdio.h>
#include <stdlib.h>

#include "sqlite3-binding.h"

static int slots_used(sqlite3 *db) {
  int used, most;
  sqlite3_db_status(db, SQLITE_DBSTATUS_LOOKASIDE_USED, &used, &most, 0);
  return used;
}

int main(int argc, char **argv) {
  sqlite3 *db;
  sqlite3_stmt *statement;
  if (argc != 3 || sqlite3_open(":memory:", &db) != SQLITE_OK) return 2;
  if (sqlite3_db_config(db, SQLITE_DBCONFIG_LOOKASIDE, NULL, 1200, atoi(argv[2])) != SQLITE_OK) return 2;
  sqlite3_enable_load_extension(db, 1);
  int before = slots_used(db);
  sqlite3_prepare_v2(db, "SELECT 1", -1, &statement, NULL);
  printf("%d", slots_used(db) - before);
  sqlite3_finalize(statement);

  const char *entries[] = {"sqlite3_jsonb_keep_builtin_init", "sqlite3_jsonb_read_files_init"};
  for (int i = 0; i < 2; i++) {
    if (sqlite3_load_extension(db, argv[1], entries[i], NULL) != SQLITE_OK) return 1;
    printf(" %d", slots_used(db) - before);
  }
  return sqlite3_close(db);
}
