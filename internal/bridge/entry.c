// The loadable library's way in. It is in C so that a forked child is refused before Go runs.
#include <stdlib.h>

#include "_cgo_export.h"
#include "bridge.h"

int sqlite_jsonb_load(sqlite3 *db, char **message, const void *routines, const char *entry) {
  enum { PLACE_OF_MPRINTF = 69 };
  typedef char *(*formatter)(const char *, ...);
  formatter format = ((const formatter *)routines)[PLACE_OF_MPRINTF];

  char *reason = jb_forked ? NULL : jbGoLoad(db, (void *)routines, (char *)entry);
  if (!jb_forked && !reason) return JB_OK;
  if (message) *message = format("%s", reason ? reason : JB_FORK_MESSAGE);
  free(reason);
  return JB_ERROR;
}
