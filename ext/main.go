// Command ext is the loadable library, built with -buildmode=c-shared. Its entry points are in entry.c.
package main

// #cgo linux LDFLAGS: -ldl
import "C"

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/host"
)

var optionsByEntry = map[string]host.Options{
	"default":      {},
	"read_files":   {ReadFiles: true},
	"keep_builtin": {KeepBuiltinEach: true},
}

func init() {
	bridge.OnLoad = func(conn *bridge.Conn, entry string) error {
		defer conn.SpareLookaside()()
		installed, err := host.Install(conn, optionsByEntry[entry])
		if err != nil {
			return err
		}
		return installed.ServeWrapper()
	}
}

func main() {}
