package host

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
)

// watch tells when the schema has changed, and holds what is remembered until it does.
//
// It keeps one statement prepared, the canary. SQLite compiles that again after any change to main or temp, by
// this connection or another. It does so after a change is rolled back too, which the schema's version would not show.
type watch struct {
	conn *bridge.Conn
	// enabled is false in the loadable library. Its host's sqlite3_close would fail while the canary is prepared.
	enabled bool
	// works is false if the last check could not run the canary, as when an authorizer forbids it.
	works bool
	// vouched turns check off. The Python wrapper sets it once it has compared the schema's version itself.
	vouched bool

	canary         *bridge.Stmt
	recompilations int
	// generation goes up with each change.
	generation uint64

	tables       map[[2]string]*knownTable
	translations map[string]*Translation
	bytes        int // of SQL in translations
}

// check forgets everything if the schema has changed. It leaves the database locked
// for reading, so that the schema cannot change until release is called.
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

// keep remembers a translation, and drops others at random to make room.
// To drop the least recently used would miss every time in a loop over slightly too many statements.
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
