#include <pthread.h>
#include <string.h>

#include "_cgo_export.h"
#include "bridge.h"

jb_routines jb_host;
int jb_forked;

#ifndef _WIN32
static void note_fork(void) { jb_forked = 1; }

// Go's runtime starts when the library is loaded, so that is when forks begin to matter.
__attribute__((constructor)) static void watch_for_forks(void) { pthread_atfork(NULL, NULL, note_fork); }
#endif

typedef void (*routine)(void);

// Takes the host's routines, and returns NULL or the reason why it cannot. Go serializes the calls.
const char *jb_adopt(const void *routines) {
  static const void *adopted;
  if (routines == adopted) return NULL;
  if (adopted) return "this process already uses it with another copy of SQLite";

  const routine *table = routines;
  int version = ((int (*)(void))table[67])();
  if (version < 3038000) return "it needs SQLite 3.38 or later";
#define JB_TAKE(place, result, name, parameters) jb_host.name = (result(*) parameters)table[place];
  JB_ROUTINES(JB_TAKE)
  if (version >= 3041000) {
    JB_ROUTINES_SINCE_3_41(JB_TAKE)
  }
  if (!jb_host.create_module_v2) return "this SQLite was built without virtual tables";
  adopted = routines;
  return NULL;
}

// Returns text as a C string that SQLite may free, or NULL.
char *jb_copy(const char *text, size_t size) {
  char *copy = jb_host.realloc64(NULL, size + 1);
  if (!copy) return NULL;
  if (size) memcpy(copy, text, size);
  copy[size] = 0;
  return copy;
}

void jb_free(void *memory) { jb_host.free(memory); }

// In a forked child the Go side is left alone; it is beyond use there.
void jb_release(void *handle) {
  if (handle && !jb_forked) jbGoRelease((uintptr_t)handle);
}

void jb_log_warning(const char *message) { jb_host.log(JB_WARNING, "%s", message); }

void jb_interrupt(sqlite3 *db) { jb_host.interruptx(db); }

int jb_is_interrupted(sqlite3 *db) { return jb_host.is_interrupted && jb_host.is_interrupted(db); }

int jb_max_length(sqlite3 *db) { return jb_host.limit(db, JB_LIMIT_LENGTH, -1); }

// Returns the setting as it is afterwards. A negative argument leaves it alone.
int jb_enforce_foreign_keys(sqlite3 *db, int on) {
  int is_on = 0;
  jb_host.db_config(db, JB_DBCONFIG_ENABLE_FKEY, on, &is_on);
  return is_on;
}

const char *jb_message(sqlite3 *db) { return jb_host.errmsg(db); }

int jb_extended_code(sqlite3 *db) { return jb_host.extended_errcode(db); }

int jb_system_errno(sqlite3 *db) { return jb_host.system_errno(db); }

int jb_in_transaction(sqlite3 *db) { return !jb_host.get_autocommit(db); }

int jb_transaction_state(sqlite3 *db, const char *schema) { return jb_host.txn_state(db, schema); }

jb_changes jb_last_changes(sqlite3 *db) { return (jb_changes){jb_host.changes64(db), jb_host.last_insert_rowid(db)}; }

// Starts a statement that counts as a write and changes nothing, without the parser, which an interrupt would stop.
void jb_start_write(sqlite3 *db) {
  sqlite3_blob *blob = NULL;
  if (!jb_host.blob_open) return;
  jb_host.blob_open(db, "main", "sqlite_master", "sql", 0, 1, &blob);
  jb_host.blob_close(blob);
}
