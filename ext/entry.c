// Each entry point names its options in main.go.
#include "fork.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED
#endif

// .load bin/jsonb
EXPORTED int sqlite3_jsonb_init(void *db, char **message, const void *routines) {
  return jb_live_loader()(db, message, routines, "default");
}

// .load bin/jsonb sqlite3_jsonb_keep_builtin_init
EXPORTED int sqlite3_jsonb_keep_builtin_init(void *db, char **message, const void *routines) {
  return jb_live_loader()(db, message, routines, "keep_builtin");
}

// .load bin/jsonb sqlite3_jsonb_read_files_init
EXPORTED int sqlite3_jsonb_read_files_init(void *db, char **message, const void *routines) {
  return jb_live_loader()(db, message, routines, "read_files");
}
