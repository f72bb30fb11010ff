// A loadable extension with one function. steps() gives the number of steps that SQLite's virtual machine has taken
// since the last call, in every statement of the connection: those that our functions run are counted too.
#include <stddef.h>

#include "sqlite3ext.h"
SQLITE_EXTENSION_INIT1

static int count_step(void *count) {
  ++*(sqlite3_int64 *)count;
  return 0;
}

static void steps(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc, (void)argv;
  sqlite3_int64 *count = sqlite3_user_data(context);
  sqlite3_result_int64(context, *count);
  *count = 0;
}

int sqlite3_steps_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api);
  sqlite3_int64 *count = sqlite3_malloc(sizeof *count);
  if (count == NULL) return SQLITE_NOMEM;
  *count = 0;
  sqlite3_progress_handler(db, 1, count_step, count);
  return sqlite3_create_function_v2(db, "steps", 0, SQLITE_UTF8, count, steps, NULL, NULL, sqlite3_free);
}
