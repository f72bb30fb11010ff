// The part of SQLite's binary interface that the bridge uses, described here so that a Go
// user needs no SQLite header. abi_test.go holds all of it to the real headers.
#ifndef JB_ABI_H
#define JB_ABI_H

#include <stdint.h>

typedef struct sqlite3 sqlite3;
typedef struct sqlite3_blob sqlite3_blob;
typedef struct sqlite3_context sqlite3_context;
typedef struct sqlite3_mutex sqlite3_mutex;
typedef struct sqlite3_stmt sqlite3_stmt;
typedef struct sqlite3_value sqlite3_value;

enum {
  JB_OK = 0,
  JB_ERROR = 1,
  JB_ABORT = 4,
  JB_BUSY = 5,
  JB_NOMEM = 7,
  JB_INTERRUPT = 9,
  JB_IOERR = 10,
  JB_CANTOPEN = 14,
  JB_SCHEMA = 17,
  JB_CONSTRAINT = 19,
  JB_AUTH = 23,
  JB_WARNING = 28,
  JB_ROW = 100,
  JB_DONE = 101,
  JB_ABORT_ROLLBACK = 516,

  JB_INTEGER = 1,
  JB_FLOAT = 2,
  JB_TEXT = 3,
  JB_BLOB = 4,
  JB_NULL = 5,

  JB_UTF8 = 1,
  JB_DETERMINISTIC = 0x800,
  JB_DIRECTONLY = 0x80000,
  JB_SUBTYPE = 0x100000,
  JB_INNOCUOUS = 0x200000,
  JB_RESULT_SUBTYPE = 0x1000000,

  JB_VTAB_INNOCUOUS = 2,
  JB_VTAB_DIRECTONLY = 3,

  JB_INDEX_CONSTRAINT_EQ = 2,
  JB_INDEX_CONSTRAINT_GT = 4,
  JB_INDEX_CONSTRAINT_LE = 8,
  JB_INDEX_CONSTRAINT_LT = 16,
  JB_INDEX_CONSTRAINT_GE = 32,
  JB_INDEX_CONSTRAINT_NE = 68,
  JB_INDEX_CONSTRAINT_IS = 72,

  JB_DBCONFIG_ENABLE_FKEY = 1002,
  JB_LIMIT_LENGTH = 0,
  JB_LIMIT_VARIABLE_NUMBER = 9,
  JB_DBSTATUS_LOOKASIDE_USED = 0,
  JB_DBSTATUS_LOOKASIDE_HIT = 4,
  JB_PREPARE_PERSISTENT = 1,
  JB_STMTSTATUS_REPREPARE = 5,

  JB_TXN_NONE = 0,
  JB_TXN_READ = 1,
  JB_TXN_WRITE = 2,
};

typedef void (*jb_destructor)(void *);
#define JB_TRANSIENT ((jb_destructor)-1)

typedef struct {
  const void *module;
  int references;
  char *error;
} jb_vtab;

typedef struct {
  jb_vtab *vtab;
} jb_vtab_cursor;

typedef struct {
  int column;
  unsigned char op, usable;
  int term;
} jb_constraint;

typedef struct {
  int column;
  unsigned char descending;
} jb_order_term;

typedef struct {
  int argument;
  unsigned char omit;
} jb_usage;

typedef struct {
  int constraint_count;
  jb_constraint *constraints;
  int order_count;
  jb_order_term *order;
  jb_usage *usage;
  int plan_number;
  char *plan;
  int free_plan;
  int order_consumed;
  double cost;
  long long rows;
  int flags;
  unsigned long long columns_used;
} jb_index_info;

// Version 1 of sqlite3_module.
typedef struct {
  int version;
  int (*create)(sqlite3 *, void *, int, const char *const *, jb_vtab **, char **);
  int (*connect)(sqlite3 *, void *, int, const char *const *, jb_vtab **, char **);
  int (*best_index)(jb_vtab *, jb_index_info *);
  int (*disconnect)(jb_vtab *);
  int (*destroy)(jb_vtab *);
  int (*open)(jb_vtab *, jb_vtab_cursor **);
  int (*close)(jb_vtab_cursor *);
  int (*filter)(jb_vtab_cursor *, int, const char *, int, sqlite3_value **);
  int (*next)(jb_vtab_cursor *);
  int (*eof)(jb_vtab_cursor *);
  int (*column)(jb_vtab_cursor *, sqlite3_context *, int);
  int (*rowid)(jb_vtab_cursor *, long long *);
  void *for_writable_tables[7];
} jb_module;

typedef void (*jb_callback)(sqlite3_context *, int, sqlite3_value **);
typedef void (*jb_final_callback)(sqlite3_context *);
typedef int (*jb_comparison)(void *, int, const void *, int, const void *);

// The routines, as X(place in sqlite3_api_routines, result, name, parameters).
// Every host from 3.38 on has these.
#define JB_ROUTINES(X)                                                                         \
  X(0, void *, aggregate_context, (sqlite3_context *, int))                                    \
  X(2, int, bind_blob, (sqlite3_stmt *, int, const void *, int, jb_destructor))                \
  X(3, int, bind_double, (sqlite3_stmt *, int, double))                                        \
  X(5, int, bind_int64, (sqlite3_stmt *, int, long long))                                      \
  X(6, int, bind_null, (sqlite3_stmt *, int))                                                  \
  X(10, int, bind_text, (sqlite3_stmt *, int, const char *, int, jb_destructor))               \
  X(22, int, column_count, (sqlite3_stmt *))                                                   \
  X(25, const char *, column_decltype, (sqlite3_stmt *, int))                                  \
  X(30, const char *, column_name, (sqlite3_stmt *, int))                                      \
  X(39, sqlite3_value *, column_value, (sqlite3_stmt *, int))                                  \
  X(50, int, declare_vtab, (sqlite3 *, const char *))                                          \
  X(53, const char *, errmsg, (sqlite3 *))                                                     \
  X(57, int, finalize, (sqlite3_stmt *))                                                       \
  X(58, void, free, (void *))                                                                  \
  X(60, int, get_autocommit, (sqlite3 *))                                                      \
  X(64, void, interruptx, (sqlite3 *))                                                         \
  X(65, long long, last_insert_rowid, (sqlite3 *))                                             \
  X(67, int, libversion_number, (void))                                                        \
  X(69, char *, mprintf, (const char *, ...))                                                  \
  X(77, int, reset, (sqlite3_stmt *))                                                          \
  X(78, void, result_blob, (sqlite3_context *, const void *, int, jb_destructor))              \
  X(79, void, result_double, (sqlite3_context *, double))                                      \
  X(80, void, result_error, (sqlite3_context *, const char *, int))                            \
  X(83, void, result_int64, (sqlite3_context *, long long))                                    \
  X(85, void, result_text, (sqlite3_context *, const char *, int, jb_destructor))              \
  X(89, void, result_value, (sqlite3_context *, sqlite3_value *))                              \
  X(94, int, step, (sqlite3_stmt *))                                                           \
  X(95, int, table_column_metadata,                                                            \
    (sqlite3 *, const char *, const char *, const char *, const char **, const char **, int *, int *, int *)) \
  X(101, void *, user_data, (sqlite3_context *))                                               \
  X(102, const void *, value_blob, (sqlite3_value *))                                          \
  X(103, int, value_bytes, (sqlite3_value *))                                                  \
  X(105, double, value_double, (sqlite3_value *))                                              \
  X(107, long long, value_int64, (sqlite3_value *))                                            \
  X(109, const unsigned char *, value_text, (sqlite3_value *))                                 \
  X(113, int, value_type, (sqlite3_value *))                                                   \
  X(119, int, create_module_v2, (sqlite3 *, const char *, const jb_module *, void *, jb_destructor)) \
  X(126, int, create_collation_v2,                                                             \
    (sqlite3 *, const char *, int, void *, jb_comparison, jb_destructor))                      \
  X(122, int, blob_close, (sqlite3_blob *))                                                    \
  X(123, int, blob_open, (sqlite3 *, const char *, const char *, const char *, long long, int, sqlite3_blob **)) \
  X(131, void, mutex_enter, (sqlite3_mutex *))                                                 \
  X(133, void, mutex_leave, (sqlite3_mutex *))                                                 \
  X(137, void, result_error_nomem, (sqlite3_context *))                                        \
  X(146, void, result_error_code, (sqlite3_context *, int))                                    \
  X(151, int, limit, (sqlite3 *, int, int))                                                    \
  X(152, sqlite3_stmt *, next_stmt, (sqlite3 *, sqlite3_stmt *))                               \
  X(162, int, create_function_v2,                                                              \
    (sqlite3 *, const char *, int, int, void *, jb_callback, jb_callback, jb_final_callback, jb_destructor)) \
  X(163, int, db_config, (sqlite3 *, int, ...))                                                \
  X(164, sqlite3_mutex *, db_mutex, (sqlite3 *))                                               \
  X(165, int, db_status, (sqlite3 *, int, int *, int *, int))                                  \
  X(166, int, extended_errcode, (sqlite3 *))                                                   \
  X(167, void, log, (int, const char *, ...))                                                  \
  X(170, int, stmt_status, (sqlite3_stmt *, int, int))                                         \
  X(177, int, vtab_config, (sqlite3 *, int, ...))                                              \
  X(184, int, stmt_busy, (sqlite3_stmt *))                                                     \
  X(199, void *, realloc64, (void *, unsigned long long))                                      \
  X(208, unsigned int, value_subtype, (sqlite3_value *))                                       \
  X(209, void, result_subtype, (sqlite3_context *, unsigned int))                              \
  X(213, int, system_errno, (sqlite3 *))                                                       \
  X(217, int, prepare_v3, (sqlite3 *, const char *, int, unsigned int, sqlite3_stmt **, const char **)) \
  X(224, const char *, vtab_collation, (jb_index_info *, int))                                 \
  X(239, int, create_window_function,                                                          \
    (sqlite3 *, const char *, int, int, void *, jb_callback, jb_final_callback,                \
     jb_final_callback, jb_callback, jb_destructor))                                           \
  X(252, int, txn_state, (sqlite3 *, const char *))                                            \
  X(253, long long, changes64, (sqlite3 *))                                                    \
  X(257, int, vtab_rhs_value, (jb_index_info *, int, sqlite3_value **))                        \
  X(259, int, vtab_in, (jb_index_info *, int, int))

#define JB_ROUTINES_SINCE_3_41(X) X(266, int, is_interrupted, (sqlite3 *))

#endif
