// Package linked attaches the bridge to the SQLite that go-sqlite3 compiles into a program.
//
// It is apart from package bridge because it names SQLite's symbols,
// which the loadable library must not do.
package linked

/*

#include <stddef.h>

int sqlite3_auto_extension(void (*)(void));
int sqlite3_cancel_auto_extension(void (*)(void));
int sqlite3_open(const char *, void **);
int sqlite3_close(void *);

static _Thread_local const void *seen;

static int look(void *db, char **message, const void *routines) {
  (void)db, (void)message;
  seen = routines;
  return 0;
}

// SQLite shows its table of routines only to extensions, so be one, for one throwaway connection.
static const void *find_routines(void) {
  void *db = NULL;
  sqlite3_auto_extension((void (*)(void))look);
  sqlite3_open(":memory:", &db);
  sqlite3_cancel_auto_extension((void (*)(void))look);
  sqlite3_close(db);
  return seen;
}
*/
import "C"

import (
	"reflect"
	"sync"
	"unsafe"

	"github.com/mattn/go-sqlite3"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var routines = sync.OnceValue(func() unsafe.Pointer { return C.find_routines() })

// Attach returns the bridge to an open connection.
func Attach(conn *sqlite3.SQLiteConn) (*bridge.Conn, error) {
	if routines() == nil {
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"sqlite-jsonb: this SQLite was built without extensions; drop the build tag sqlite_omit_load_extension")
	}
	// go-sqlite3 does not export its handle. The other way to it, an automatic
	// extension, would run on the connections of every other driver too.
	db := reflect.ValueOf(conn).Elem().FieldByName("db")
	if db.Kind() != reflect.Pointer || db.IsNil() {
		return nil, sqlstate.WrongState.Errorf("sqlite-jsonb: the connection is closed, or this version of go-sqlite3 is not supported")
	}
	return bridge.Attach(db.UnsafePointer(), routines())
}
