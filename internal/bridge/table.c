// The one virtual-table module. Go fills a batch of rows; stepping and reading stay here.
#include <string.h>

#include "_cgo_export.h"
#include "bridge.h"

enum { MAX_SPARE_CURSORS = 4 };

// Moves a failure to where SQLite looks for its message, and returns its code.
static int report(char **message, jb_failure *failure) {
  int code = failure->code;
  if (code != JB_OK) {
    jb_host.free(*message);
    *message = failure->message;
    *failure = (jb_failure){0};
  }
  return code;
}

static int refuse_fork(char **message) {
  jb_failure failure = {JB_ERROR, jb_host.mprintf("%s", JB_FORK_MESSAGE)};
  return report(message, &failure);
}

static void *allocate_zeroed(size_t size) {
  void *memory = jb_host.realloc64(NULL, size);
  return memory ? memset(memory, 0, size) : NULL;
}

static void free_cursor(jb_cursor *cursor) {
  jb_release((void *)cursor->handle);
  jb_host.free(cursor->cells.bytes);
  jb_host.free(cursor->text.bytes);
  jb_host.free(cursor);
}

static int table_disconnect(jb_vtab *vtab) {
  jb_table *table = (jb_table *)vtab;
  while (table->spare) {
    jb_cursor *cursor = table->spare;
    table->spare = cursor->next_spare;
    free_cursor(cursor);
  }
  jb_release((void *)table->handle);
  jb_host.free(vtab->error);
  jb_host.free(table->places);
  jb_host.free(table);
  return JB_OK;
}

static int table_connect(sqlite3 *db, void *module, int count, const char *const *words, jb_vtab **out, char **message) {
  if (jb_forked) return refuse_fork(message);
  jb_table *table = allocate_zeroed(sizeof *table);
  if (!table) return JB_NOMEM;
  jb_failure failure = {0};
  jbGoConnect(db, module, (char **)words, count, table, &failure);
  if (failure.code == JB_OK) {
    *out = &table->base;
  } else {
    table_disconnect(&table->base);
  }
  return report(message, &failure);
}

int jb_declare(sqlite3 *db, jb_table *table, const char *schema, int direct_only, const int *places, int count) {
  if (!(table->places = jb_host.realloc64(NULL, count * sizeof *places))) return JB_NOMEM;
  memcpy(table->places, places, count * sizeof *places);
  while (table->in_order < count && places[table->in_order] == table->in_order + 1) table->in_order++;
  int code = jb_host.declare_vtab(db, schema);
  return code ? code : jb_host.vtab_config(db, direct_only ? JB_VTAB_DIRECTONLY : JB_VTAB_INNOCUOUS);
}

static int table_best_index(jb_vtab *vtab, jb_index_info *info) {
  if (jb_forked) return refuse_fork(&vtab->error);
  jb_failure failure = {0};
  jbGoBestIndex(((jb_table *)vtab)->handle, info, &failure);
  return report(&vtab->error, &failure);
}

int jb_is_binary(jb_index_info *info, int constraint) {
  const char *collation = jb_host.vtab_collation(info, constraint);
  return collation && strcmp(collation, "BINARY") == 0;
}

int jb_is_list(jb_index_info *info, int constraint) { return jb_host.vtab_in(info, constraint, -1); }

int jb_read_constant(jb_index_info *info, int constraint, jb_value *to) {
  sqlite3_value *value = NULL;
  return jb_host.vtab_rhs_value(info, constraint, &value) == JB_OK && jb_read(value, to);
}

static int cursor_open(jb_vtab *vtab, jb_vtab_cursor **out) {
  jb_table *table = (jb_table *)vtab;
  jb_cursor *cursor = table->spare;
  if (cursor) {
    table->spare = cursor->next_spare;
    table->spare_count--;
  } else if (!(cursor = allocate_zeroed(sizeof *cursor))) {
    return JB_NOMEM;
  }
  cursor->finished = 0;
  *out = &cursor->base;
  return JB_OK;
}

static void drop_batch(jb_cursor *cursor) {
  if (cursor->failure.message) jb_host.free(cursor->failure.message);
  cursor->failure = (jb_failure){0};
  cursor->row = cursor->end = NULL;
  cursor->more = cursor->in_order = cursor->argument_count = 0;
}

static int cursor_close(jb_vtab_cursor *base) {
  jb_cursor *cursor = (jb_cursor *)base;
  jb_table *table = (jb_table *)base->vtab;
  drop_batch(cursor);
  int reusable = !cursor->must_close || (!jb_forked && jbGoClose(cursor->handle));
  cursor->must_close = 0;
  if (!reusable || table->spare_count == MAX_SPARE_CURSORS) {
    free_cursor(cursor);
  } else {
    cursor->next_spare = table->spare;
    table->spare = cursor;
    table->spare_count++;
  }
  return JB_OK;
}

// Called when the batch has no row left: fetches another, or raises what ended the rows.
static int refill(jb_cursor *cursor) {
  cursor->in_order = 0;
  while (cursor->row == cursor->end && cursor->more) {
    if (jb_forked) return refuse_fork(&cursor->base.vtab->error);
    jbGoFill(cursor);
  }
  if (cursor->row != cursor->end) {
    int in_order = ((jb_table *)cursor->base.vtab)->in_order;
    cursor->in_order = in_order < cursor->width ? in_order : cursor->width - 1;
    return JB_OK;
  }
  cursor->finished = 1;
  return report(&cursor->base.vtab->error, &cursor->failure);
}

// The arguments are not copied. SQLite gives each a register of its own that it leaves
// alone until the next xFilter, and its own json_each relies on the same. That
// holds only for those that it omits, so Go copies the values of other constraints.
static int cursor_filter(jb_vtab_cursor *base, int plan_number, const char *plan, int count, sqlite3_value **sources) {
  (void)plan_number;
  jb_cursor *cursor = (jb_cursor *)base;
  drop_batch(cursor);
  if (jb_forked) return refuse_fork(&base->vtab->error);
  if (count > JB_MAX_ARGUMENTS) return JB_ERROR;
  for (int i = 0; i < count; i++) {
    cursor->sources[i] = sources[i];
    if (!jb_read(sources[i], &cursor->arguments[i])) return JB_NOMEM;
  }
  cursor->argument_count = count;
  cursor->plan = plan;
  cursor->rowid_base = 0;
  jbGoStart(((jb_table *)base->vtab)->handle, cursor, plan ? (int)strlen(plan) : 0);
  return refill(cursor);
}

static int cursor_next(jb_vtab_cursor *base) {
  jb_cursor *cursor = (jb_cursor *)base;
  if (cursor->row != cursor->end) cursor->row += cursor->width;
  return cursor->row != cursor->end ? JB_OK : refill(cursor);
}

static int cursor_eof(jb_vtab_cursor *base) { return ((jb_cursor *)base)->row == ((jb_cursor *)base)->end; }

__attribute__((noinline)) static int give_other_column(jb_cursor *cursor, sqlite3_context *context, int column) {
  int place = ((jb_table *)cursor->base.vtab)->places[column];
  if (cursor->row == cursor->end) return JB_OK;
  if ((unsigned)place < (unsigned)cursor->width) {
    jb_give(context, &cursor->row[place], cursor->text.bytes);
  } else if (place < 0 && -1 - place < cursor->given_count) {
    jb_host.result_value(context, cursor->sources[-1 - place]);
  }
  return JB_OK;
}

static int cursor_column(jb_vtab_cursor *base, sqlite3_context *context, int column) {
  jb_cursor *cursor = (jb_cursor *)base;
  if (column >= cursor->in_order) return give_other_column(cursor, context, column);
  jb_give(context, &cursor->row[1 + column], cursor->text.bytes);
  return JB_OK;
}

static int cursor_rowid(jb_vtab_cursor *base, long long *rowid) {
  jb_cursor *cursor = (jb_cursor *)base;
  *rowid = 0;
  if (cursor->row == cursor->end) return JB_OK;
  if (!cursor->rowid_base) {
    if (jb_forked) return refuse_fork(&base->vtab->error);
    cursor->rowid_base = jbGoRowidBase(cursor);
  }
  *rowid = cursor->rowid_base + cursor->row[0].as.integer;
  return JB_OK;
}

#define METHODS                                                                                        \
  .version = 1, .connect = table_connect, .best_index = table_best_index, .disconnect = table_disconnect, \
  .destroy = table_disconnect, .open = cursor_open, .close = cursor_close, .filter = cursor_filter,    \
  .next = cursor_next, .eof = cursor_eof, .column = cursor_column, .rowid = cursor_rowid

static const jb_module function_module = {METHODS};

// Sharing one routine between create and connect keeps the module callable by its own name too.
static const jb_module declarable_module = {METHODS, .create = table_connect};

int jb_create_module(sqlite3 *db, const char *name, int form, jb_function *function) {
  const jb_module *module = form == JB_DECLARABLE_TABLE ? &declarable_module : &function_module;
  return jb_host.create_module_v2(db, name, module, function, jb_destroy_function);
}

int jb_drop_module(sqlite3 *db, const char *name) { return jb_host.create_module_v2(db, name, NULL, NULL, NULL); }
