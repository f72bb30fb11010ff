package matview

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/migrate"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// Entry describes a source or a materialized view.
type Entry struct {
	// Name is that of its table, after any rename.
	Name              string
	IsSource, IsStale bool
	// Log is the qualified name of the table that records the rows which it has skipped or cut.
	Log string
}

// List returns a schema's sources and materialized views, oldest first. It leaves out any whose own table has been dropped.
func List(db track.Database, schemaName string) (list []Entry, err error) {
	entries, err := readEntries(db, schemaName)
	if err != nil {
		return nil, err
	}
	stale, err := healthOf(db, entries)
	for _, e := range entries {
		if e.hasTable {
			isStale := slices.ContainsFunc(stale, func(f track.Finding) bool { return f.Name == e.name })
			list = append(list, Entry{Name: e.name, IsSource: e.kind == kindSource, IsStale: isStale, Log: e.Qualified("log")})
		}
	}
	return list, err
}

// Streams returns what a migration must know of the main database's sources and materialized views.
func Streams(db track.Database) (streams []migrate.Stream, err error) {
	entries, err := readEntries(db, "main")
	for _, e := range entries {
		stream := migrate.Stream{Name: e.name, IsSource: e.kind == kindSource, HasTable: e.hasTable, Base: e.base, Prefix: e.Prefix()}
		if e.isTracked() {
			stream.Reads = append([]string{}, e.tracked.Reads...)
		}
		streams = append(streams, stream)
	}
	return streams, err
}
