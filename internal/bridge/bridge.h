// What the bridge's C files and its Go files share.
#ifndef JB_BRIDGE_H
#define JB_BRIDGE_H

#include <stddef.h>

#include "abi.h"

#pragma GCC visibility push(hidden)

// host.c: the host's SQLite, reached only through the table that it handed over.

#define JB_FIELD(place, result, name, parameters) result(*name) parameters;
typedef struct {
  JB_ROUTINES(JB_FIELD)
  JB_ROUTINES_SINCE_3_41(JB_FIELD) // NULL on an older host
} jb_routines;

extern jb_routines jb_host;

// Set in a child of fork(), which has none of the threads that Go's runtime depends on.
// Every way into Go checks it first.
extern int jb_forked;
#define JB_FORK_MESSAGE                                                                   \
  "sqlite-jsonb: cannot run in a process made by fork() after the library was loaded; "   \
  "on Linux open a new connection, or else start workers with spawn or exec (SQLSTATE 55000)"

const char *jb_adopt(const void *routines);
char *jb_copy(const char *text, size_t size);
void jb_free(void *memory);
void jb_release(void *handle);
void jb_log_warning(const char *message);
void jb_interrupt(sqlite3 *db);
int jb_is_interrupted(sqlite3 *db);
int jb_max_length(sqlite3 *db);
int jb_enforce_foreign_keys(sqlite3 *db, int on);
const char *jb_message(sqlite3 *db);
int jb_extended_code(sqlite3 *db);
int jb_system_errno(sqlite3 *db);
int jb_in_transaction(sqlite3 *db);
int jb_transaction_state(sqlite3 *db, const char *schema);
void jb_start_write(sqlite3 *db);

typedef struct {
  long long rows, last_rowid;
} jb_changes;

jb_changes jb_last_changes(sqlite3 *db);

// value.c: values on their way in and out. Value in value.go has the same layout.

enum { JB_IN_BUFFER = 6 }; // a kind: text at an offset in a jb_buffer, which may move

typedef struct {
  union {
    long long integer;
    double real;
    const char *bytes;
  } as;
  uint32_t size;
  uint8_t kind, subtype;
} jb_value;

typedef struct {
  char *bytes;
  size_t capacity;
} jb_buffer;

int jb_reserve(jb_buffer *buffer, size_t size);
int jb_read(sqlite3_value *from, jb_value *to);

void jb_give_with_subtype(sqlite3_context *context, const jb_value *value, const char *buffer);

static inline const char *jb_text_of(const jb_value *value, const char *buffer) {
  return value->kind == JB_TEXT ? value->as.bytes : buffer + value->as.integer;
}

// Every branch ends in one call, so that the compiler has nothing to save around it.
static inline void jb_give(sqlite3_context *context, const jb_value *value, const char *buffer) {
  if (value->kind == JB_INTEGER) {
    jb_host.result_int64(context, value->as.integer);
  } else if (value->kind == JB_FLOAT) {
    jb_host.result_double(context, value->as.real);
  } else if (value->kind && !value->subtype) {
    jb_host.result_text(context, jb_text_of(value, buffer), (int)value->size, JB_TRANSIENT);
  } else if (value->kind) {
    jb_give_with_subtype(context, value, buffer);
  }
}

// What Go leaves when a call fails. The message is from SQLite's allocator.
typedef struct {
  int code;
  char *message;
} jb_failure;

// function.c: scalar and aggregate functions.

typedef struct {
  jb_value value;
  jb_failure failure;
  int is_blob; // the value's text is to be given as one
} jb_result;

// What C may answer for a function, without a crossing. Promises in function.go says when.
typedef struct {
  long long largest_kept;
  int follows_path;
} jb_promises;

typedef struct jb_group jb_group;

// A function or a table module on one connection.
typedef struct {
  jb_group *group;
  uintptr_t handle; // 0 until the function is first called
  int place;        // in the group
  int reads_subtypes;
  jb_promises promises;
  int lookups_to_skip;
  jb_buffer text; // of the result
} jb_function;

int jb_create_function(sqlite3 *db, const char *name, int flags, int form, jb_function *function);

// register.c: adding functions to a connection.

enum { JB_SCALAR, JB_AGGREGATE, JB_WINDOW, JB_TABLE, JB_DECLARABLE_TABLE };

typedef struct {
  int name_offset, form, flags;
  jb_promises promises;
} jb_declaration;

// The functions that were registered together, in one allocation. It lasts until SQLite has destroyed them all.
struct jb_group {
  uintptr_t handle;
  int users;
  jb_function members[];
};

int jb_register(sqlite3 *db, const jb_declaration *declarations, int count, const char *names, uintptr_t handle);
void jb_destroy_function(void *function);
sqlite3_stmt *jb_occupy_lookaside(sqlite3 *db, int *may_have_more);
int jb_lookaside_used(sqlite3 *db);

// lookup.c: a path of keys in a blob.

int jb_look_up(const jb_value *blob, const jb_value *path, long long *result);

// collation.c: collating sequences.

int jb_create_collation(sqlite3 *db, const char *name, uintptr_t handle);

// table.c: virtual tables.

enum { JB_MAX_ARGUMENTS = 32 };

typedef struct jb_cursor jb_cursor;

typedef struct {
  jb_vtab base;
  uintptr_t handle;
  jb_cursor *spare; // closed cursors, kept so that a correlated subquery opens one for free
  int spare_count;
  int *places; // for each column, its cell in a row, or -1 minus its argument's number
  int in_order; // how many of the first columns are the cells from 1 on
} jb_table;

struct jb_cursor {
  jb_vtab_cursor base;

  // The batch, which Go fills.
  jb_value *row, *end;
  int width;
  int in_order;       // as in jb_table, but no more than a row has, and 0 past the last row
  int more;           // Go has further rows
  int finished;       // the last scan was read to its end, as the next then likely will be
  int must_close;     // Go holds something that should not outlast the statement
  jb_failure failure; // raised when the scan gets past the last row
  jb_buffer cells, text;

  uintptr_t handle;
  jb_cursor *next_spare;
  long long rowid_base; // 0 until it is asked for

  const char *plan;
  int argument_count;
  int given_count; // how many of them are the function's own; the rest are constraints
  sqlite3_value *sources[JB_MAX_ARGUMENTS];
  jb_value arguments[JB_MAX_ARGUMENTS];
};

int jb_create_module(sqlite3 *db, const char *name, int form, jb_function *function);
int jb_drop_module(sqlite3 *db, const char *name);
int jb_declare(sqlite3 *db, jb_table *table, const char *schema, int direct_only, const int *places, int count);
int jb_is_binary(jb_index_info *info, int constraint);
int jb_is_list(jb_index_info *info, int constraint);
int jb_read_constant(jb_index_info *info, int constraint, jb_value *to);

// statement.c: running SQL.

int jb_prepare(sqlite3 *db, const char *sql, unsigned flags, sqlite3_stmt **statement, size_t *used);
int jb_bind(sqlite3_stmt *statement, int place, int kind, long long integer, double real, const char *bytes, int size);
int jb_step(sqlite3_stmt *statement, jb_value *row, int capacity, int *count);
int jb_read_row(sqlite3_stmt *statement, jb_value *row, int count);
int jb_column_count(sqlite3_stmt *statement);
const char *jb_column_name(sqlite3_stmt *statement, int column);
const char *jb_column_type(sqlite3_stmt *statement, int column);
int jb_recompilations(sqlite3_stmt *statement);
void jb_reset(sqlite3_stmt *statement);
void jb_finalize(sqlite3_stmt *statement);
int jb_is_table(sqlite3 *db, const char *schema, const char *name);
int jb_has_running_statement(sqlite3 *db);

#pragma GCC visibility pop

#endif
