// Registration of functions and table modules, many in one crossing.
#include "_cgo_export.h"
#include "bridge.h"

static void leave(jb_group *group) {
  if (--group->users > 0) return;
  jb_release((void *)group->handle);
  jb_host.free(group);
}

// SQLite calls this when the connection closes, when the name is given to another function, and when it fails to register one.
void jb_destroy_function(void *data) {
  jb_function *function = data;
  jb_release((void *)function->handle);
  if (function->text.bytes) jb_host.free(function->text.bytes);
  leave(function->group);
}

// names holds a C string for each declaration, one after another. Takes over the handle, whether or not it succeeds.
int jb_register(sqlite3 *db, const jb_declaration *declarations, int count, const char *names, uintptr_t handle) {
  jb_group *group = jb_host.realloc64(NULL, sizeof *group + count * sizeof(jb_function));
  if (!group) {
    jb_release((void *)handle);
    return JB_NOMEM;
  }
  group->handle = handle;
  group->users = 1; // this loop
  int code = JB_OK;
  for (int i = 0; i < count && code == JB_OK; i++) {
    const jb_declaration *declared = &declarations[i];
    const char *name = names + declared->name_offset;
    jb_function *function = &group->members[i];
    *function = (jb_function){
        .group = group, .place = i, .reads_subtypes = declared->flags & JB_SUBTYPE, .promises = declared->promises};
    group->users++;
    if (declared->form == JB_TABLE || declared->form == JB_DECLARABLE_TABLE) {
      code = jb_create_module(db, name, declared->form, function);
    } else {
      code = jb_create_function(db, name, declared->flags, declared->form, function);
    }
  }
  leave(group);
  return code;
}

static int lookaside_hits(sqlite3 *db) {
  int unused, hits = 0;
  jb_host.db_status(db, JB_DBSTATUS_LOOKASIDE_HIT, &unused, &hits, 0);
  return hits;
}

// Returns a statement whose parameters occupy free slots of the lookaside, or NULL.
// may_have_more is set if every parameter found a slot.
sqlite3_stmt *jb_occupy_lookaside(sqlite3 *db, int *may_have_more) {
  enum { PARAMETERS = 128 }; // a default lookaside has 123 slots
  int count = jb_host.limit(db, JB_LIMIT_VARIABLE_NUMBER, -1);
  if (count > PARAMETERS) count = PARAMETERS;
  char *sql = jb_host.mprintf("SELECT ?%d", count);
  sqlite3_stmt *holder = NULL;
  if (sql) jb_host.prepare_v3(db, sql, -1, JB_PREPARE_PERSISTENT, &holder, NULL);
  jb_host.free(sql);

  *may_have_more = holder != NULL;
  for (int place = 1, hits = lookaside_hits(db); *may_have_more && place <= count; place++) {
    int before = hits;
    jb_host.bind_text(holder, place, "x", 1, JB_TRANSIENT);
    hits = lookaside_hits(db);
    *may_have_more = hits != before;
  }
  return holder;
}

int jb_lookaside_used(sqlite3 *db) {
  int used = 0, most;
  jb_host.db_status(db, JB_DBSTATUS_LOOKASIDE_USED, &used, &most, 0);
  return used;
}
