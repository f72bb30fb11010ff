#include "bridge.h"

int jb_prepare(sqlite3 *db, const char *sql, unsigned flags, sqlite3_stmt **statement, size_t *used) {
  const char *tail = sql;
  int code = jb_host.prepare_v3(db, sql, -1, flags, statement, &tail);
  *used = (size_t)(tail - sql);
  return code;
}

int jb_bind(sqlite3_stmt *statement, int place, int kind, long long integer, double real, const char *bytes, int size) {
  switch (kind) {
  case JB_INTEGER: return jb_host.bind_int64(statement, place, integer);
  case JB_FLOAT: return jb_host.bind_double(statement, place, real);
  case JB_TEXT: return jb_host.bind_text(statement, place, size ? bytes : "", size, JB_TRANSIENT);
  case JB_BLOB: return jb_host.bind_blob(statement, place, size ? bytes : "", size, JB_TRANSIENT);
  default: return jb_host.bind_null(statement, place);
  }
}

// Steps, and describes the row if there is one. Otherwise the statement is ready to run again.
int jb_step(sqlite3_stmt *statement, jb_value *row, int capacity, int *count) {
  int code = jb_host.step(statement);
  *count = code == JB_ROW ? jb_host.column_count(statement) : 0;
  if (code == JB_DONE) jb_host.reset(statement);
  return code == JB_ROW && *count <= capacity ? jb_read_row(statement, row, *count) : code;
}

int jb_read_row(sqlite3_stmt *statement, jb_value *row, int count) {
  for (int i = 0; i < count; i++) {
    sqlite3_value *value = jb_host.column_value(statement, i);
    if (!jb_read(value, &row[i])) return JB_NOMEM;
    row[i].subtype = (uint8_t)jb_host.value_subtype(value);
  }
  return JB_ROW;
}

int jb_column_count(sqlite3_stmt *statement) { return jb_host.column_count(statement); }

const char *jb_column_name(sqlite3_stmt *statement, int column) { return jb_host.column_name(statement, column); }

const char *jb_column_type(sqlite3_stmt *statement, int column) {
  return jb_host.column_decltype ? jb_host.column_decltype(statement, column) : NULL;
}

int jb_recompilations(sqlite3_stmt *statement) { return jb_host.stmt_status(statement, JB_STMTSTATUS_REPREPARE, 0); }

void jb_reset(sqlite3_stmt *statement) { jb_host.reset(statement); }

void jb_finalize(sqlite3_stmt *statement) { jb_host.finalize(statement); }

int jb_is_table(sqlite3 *db, const char *schema, const char *name) {
  return jb_host.table_column_metadata &&
         jb_host.table_column_metadata(db, *schema ? schema : NULL, name, NULL, NULL, NULL, NULL, NULL, NULL) == JB_OK;
}

int jb_has_running_statement(sqlite3 *db) {
  sqlite3_stmt *statement = NULL;
  // Go's collector may finalize a forgotten statement on another thread. A SQLite without threads has no mutex.
  sqlite3_mutex *mutex = jb_host.db_mutex(db);
  if (mutex) jb_host.mutex_enter(mutex);
  while ((statement = jb_host.next_stmt(db, statement)) && !jb_host.stmt_busy(statement)) {
  }
  if (mutex) jb_host.mutex_leave(mutex);
  return statement != NULL;
}
