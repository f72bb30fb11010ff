#include "_cgo_export.h"
#include "bridge.h"

typedef struct {
  sqlite3 *db;
  uintptr_t handle;
} collation;

// A collation has no way to report an error, so it stops the statement instead.
static int compare(void *data, int a_size, const void *a, int b_size, const void *b) {
  collation *self = data;
  jb_failure failure = {0};
  int order = jb_forked ? 0 : jbGoCompare(self->handle, (char *)a, a_size, (char *)b, b_size, &failure);
  if (jb_forked || failure.code != JB_OK) {
    if (jb_forked || failure.message) jb_log_warning(jb_forked ? JB_FORK_MESSAGE : failure.message);
    jb_host.free(failure.message);
    jb_host.interruptx(self->db);
  }
  return order;
}

static void destroy(void *data) {
  collation *self = data;
  jb_release((void *)self->handle);
  jb_host.free(self);
}

// Takes over the handle, whether or not it succeeds. SQLite converts the text of a UTF-16 database.
int jb_create_collation(sqlite3 *db, const char *name, uintptr_t handle) {
  collation *self = jb_host.realloc64(NULL, sizeof *self);
  if (!self) {
    jb_release((void *)handle);
    return JB_NOMEM;
  }
  *self = (collation){db, handle};
  int code = jb_host.create_collation_v2(db, name, JB_UTF8, self, compare, destroy);
  if (code != JB_OK) destroy(self); // unlike the other routines, this one leaves that to its caller
  return code;
}
