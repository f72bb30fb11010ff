package host

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// watch tells when the schema has changed, and holds what is remembered until it does.
//
// It keeps one statement prepared. SQLite compiles that again after any change to main or temp, by this
// connection or another, and also after a rollback of one, which a version number would not show.
type watch struct {
	conn *bridge.Conn
	// enabled is false in hosts that could not close a connection while we hold a statement.
	enabled bool
	// works is false if the last check could tell nothing.
	works bool
	// vouched is true while a caller knows by other means that the schema is as it was.
	vouched bool

	canary         *bridge.Stmt
	recompilations int
	// generation goes up with each change.
	generation uint64

	tables       map[[2]string]*knownTable
	translations map[string]*Translation
	bytes        int // of those
}

// check looks for a change. It leaves the database locked for reading, so that none can come before release.
func (w *watch) check() (err error) {
	if w.vouched {
		return nil
	}
	if w.enabled && w.canary == nil {
		w.canary, err = w.conn.PrepareToKeep(`SELECT EXISTS (SELECT 1 FROM main.sqlite_master WHERE 0)`)
		w.recompilations = -1
	}
	if w.canary != nil {
		_, err = w.canary.Step()
	}
	w.works = w.canary != nil && err == nil
	if !w.works {
		w.forget()
	} else if count := w.canary.Recompilations(); count != w.recompilations {
		w.forget()
		w.recompilations = count
	}
	if code := bridge.CodeOf(err); code == bridge.Denied || code == bridge.Failed {
		return nil
	}
	return err
}

func (w *watch) release() {
	if w.canary != nil {
		w.canary.Reset()
	}
}

func (w *watch) forget() {
	w.generation++
	w.tables, w.translations, w.bytes = nil, nil, 0
}

func (w *watch) close() {
	if w.canary != nil {
		w.canary.Close()
	}
	w.canary, w.enabled = nil, false
}

const (
	maxTranslations     = 512
	maxTranslationBytes = 2 << 20
)

// keep remembers a translation. Others make way at random, which no pattern of use can defeat.
func (w *watch) keep(t *Translation) {
	if t.size() > maxTranslationBytes/16 {
		return
	}
	if w.translations == nil {
		w.translations = map[string]*Translation{}
	}
	w.drop(t.source)
	for source := range w.translations {
		if len(w.translations) < maxTranslations && w.bytes+t.size() <= maxTranslationBytes {
			break
		}
		w.drop(source)
	}
	w.translations[t.source] = t
	w.bytes += t.size()
}

func (w *watch) drop(source string) {
	if t := w.translations[source]; t != nil {
		w.bytes -= t.size()
		delete(w.translations, source)
	}
}
