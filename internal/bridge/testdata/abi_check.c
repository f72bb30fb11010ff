// This compiles only if abi.h agrees with SQLite's own headers.
#include <stddef.h>

#include "abi.h"
#include "sqlite3ext.h"

#define SAME_CONSTANT(name) _Static_assert(JB_##name == SQLITE_##name, #name);
SAME_CONSTANT(OK) SAME_CONSTANT(ERROR) SAME_CONSTANT(NOMEM) SAME_CONSTANT(INTERRUPT) SAME_CONSTANT(CONSTRAINT) SAME_CONSTANT(AUTH)
SAME_CONSTANT(WARNING) SAME_CONSTANT(ROW) SAME_CONSTANT(DONE) SAME_CONSTANT(INTEGER) SAME_CONSTANT(FLOAT)
SAME_CONSTANT(TEXT) SAME_CONSTANT(BLOB) SAME_CONSTANT(NULL) SAME_CONSTANT(UTF8) SAME_CONSTANT(DETERMINISTIC)
SAME_CONSTANT(DIRECTONLY) SAME_CONSTANT(SUBTYPE) SAME_CONSTANT(INNOCUOUS) SAME_CONSTANT(RESULT_SUBTYPE)
SAME_CONSTANT(VTAB_INNOCUOUS) SAME_CONSTANT(VTAB_DIRECTONLY) SAME_CONSTANT(LIMIT_LENGTH) SAME_CONSTANT(DBCONFIG_ENABLE_FKEY)
SAME_CONSTANT(INDEX_CONSTRAINT_EQ) SAME_CONSTANT(INDEX_CONSTRAINT_GT) SAME_CONSTANT(INDEX_CONSTRAINT_LE)
SAME_CONSTANT(INDEX_CONSTRAINT_LT) SAME_CONSTANT(INDEX_CONSTRAINT_GE)
SAME_CONSTANT(ABORT) SAME_CONSTANT(IOERR) SAME_CONSTANT(CANTOPEN) SAME_CONSTANT(AUTH) SAME_CONSTANT(ABORT_ROLLBACK)
SAME_CONSTANT(STMTSTATUS_REPREPARE) SAME_CONSTANT(TXN_NONE) SAME_CONSTANT(TXN_READ) SAME_CONSTANT(TXN_WRITE)
SAME_CONSTANT(SCHEMA) SAME_CONSTANT(LIMIT_VARIABLE_NUMBER) SAME_CONSTANT(PREPARE_PERSISTENT)
SAME_CONSTANT(DBSTATUS_LOOKASIDE_USED) SAME_CONSTANT(DBSTATUS_LOOKASIDE_HIT)
SAME_CONSTANT(BUSY) SAME_CONSTANT(INDEX_CONSTRAINT_NE) SAME_CONSTANT(INDEX_CONSTRAINT_IS)

#define SAME_SIZE _Static_assert(sizeof(OURS) == sizeof(THEIRS), "size");
#define SAME_FIELD(ours, theirs)                                                                                       \
  _Static_assert(offsetof(OURS, ours) == offsetof(THEIRS, theirs) && sizeof((OURS *)0)->ours == sizeof((THEIRS *)0)->theirs, #ours);

#define OURS jb_vtab
#define THEIRS sqlite3_vtab
SAME_SIZE SAME_FIELD(module, pModule) SAME_FIELD(error, zErrMsg)
#undef OURS
#undef THEIRS

#define OURS jb_vtab_cursor
#define THEIRS sqlite3_vtab_cursor
SAME_SIZE SAME_FIELD(vtab, pVtab)
#undef OURS
#undef THEIRS

#define OURS jb_constraint
#define THEIRS struct sqlite3_index_constraint
SAME_SIZE SAME_FIELD(column, iColumn) SAME_FIELD(op, op) SAME_FIELD(usable, usable) SAME_FIELD(term, iTermOffset)
#undef OURS
#undef THEIRS

#define OURS jb_order_term
#define THEIRS struct sqlite3_index_orderby
SAME_SIZE SAME_FIELD(column, iColumn) SAME_FIELD(descending, desc)
#undef OURS
#undef THEIRS

#define OURS jb_usage
#define THEIRS struct sqlite3_index_constraint_usage
SAME_SIZE SAME_FIELD(argument, argvIndex) SAME_FIELD(omit, omit)
#undef OURS
#undef THEIRS

#define OURS jb_index_info
#define THEIRS sqlite3_index_info
SAME_FIELD(constraint_count, nConstraint) SAME_FIELD(constraints, aConstraint) SAME_FIELD(order_count, nOrderBy)
SAME_FIELD(order, aOrderBy) SAME_FIELD(usage, aConstraintUsage) SAME_FIELD(plan_number, idxNum) SAME_FIELD(plan, idxStr)
SAME_FIELD(free_plan, needToFreeIdxStr) SAME_FIELD(order_consumed, orderByConsumed) SAME_FIELD(cost, estimatedCost)
SAME_FIELD(rows, estimatedRows) SAME_FIELD(flags, idxFlags) SAME_FIELD(columns_used, colUsed)
#undef OURS
#undef THEIRS

#define OURS jb_module
#define THEIRS sqlite3_module
SAME_FIELD(version, iVersion) SAME_FIELD(create, xCreate) SAME_FIELD(connect, xConnect) SAME_FIELD(best_index, xBestIndex)
SAME_FIELD(disconnect, xDisconnect) SAME_FIELD(destroy, xDestroy) SAME_FIELD(open, xOpen) SAME_FIELD(close, xClose)
SAME_FIELD(filter, xFilter) SAME_FIELD(next, xNext) SAME_FIELD(eof, xEof) SAME_FIELD(column, xColumn) SAME_FIELD(rowid, xRowid)
_Static_assert(sizeof(OURS) == offsetof(THEIRS, xSavepoint), "version 1 ends before xSavepoint");

#define jb_module sqlite3_module
#define jb_index_info sqlite3_index_info
#define SAME_ROUTINE(place, result, name, parameters)                                     \
  _Static_assert(offsetof(sqlite3_api_routines, name) == place * sizeof(void *), #name); \
  _Static_assert(__builtin_types_compatible_p(__typeof__(((sqlite3_api_routines *)0)->name), result(*) parameters), #name);
JB_ROUTINES(SAME_ROUTINE)
JB_ROUTINES_SINCE_3_41(SAME_ROUTINE)
