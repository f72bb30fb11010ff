// Each entry point names its options in main.go.

int sqlite_jsonb_load(void *db, char **message, const void *routines, const char *entry);

// .load bin/jsonb
int sqlite3_jsonb_init(void *db, char **message, const void *routines) {
  return sqlite_jsonb_load(db, message, routines, "default");
}

// .load bin/jsonb sqlite3_jsonb_keep_builtin_init
int sqlite3_jsonb_keep_builtin_init(void *db, char **message, const void *routines) {
  return sqlite_jsonb_load(db, message, routines, "keep_builtin");
}

// .load bin/jsonb sqlite3_jsonb_read_files_init
int sqlite3_jsonb_read_files_init(void *db, char **message, const void *routines) {
  return sqlite_jsonb_load(db, message, routines, "read_files");
}
