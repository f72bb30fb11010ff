package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_check([name]) has a row for each materialized view or gin index that is stale, or that differs from its table.
//
//	SELECT name, problem, missing_rows, extra_rows FROM jsonb_check();
var jsonbCheck = tableFunction{
	signature: signature{Name: "jsonb_check", Args: []string{"name"}, Optional: 1},
	Columns: []column{
		{Name: "name", Type: "TEXT"}, {Name: "kind", Type: "TEXT"}, {Name: "problem", Type: "TEXT"},
		{Name: "missing_rows", Type: "INTEGER"}, {Name: "extra_rows", Type: "INTEGER"},
	},
	DirectOnly: true,
	Unguarded:  true,
	Rows:       func(c *call) rows { return &findingRows{call: c} },
}

type findingRows struct {
	*call
	left []track.Finding
}

func (r *findingRows) start(args []bridge.Value) (_ int, err error) {
	name := ""
	if len(args) > 0 {
		name = textOf(&args[0])
	}
	auditor, isThere := r.conn.State.(track.Auditor)
	if !isThere {
		return 0, sqlstate.FeatureNotSupported.Errorf("it needs the driver or the library")
	}
	r.left, err = auditor.Check(name)
	return len(r.wanted), err
}

func (r *findingRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if len(r.left) == 0 {
		return false, nil
	}
	finding := r.left[0]
	r.left = r.left[1:]
	for i, text := range [...]string{finding.Name, finding.Kind, finding.Problem} {
		texts.Set(&row[i], text, 0)
	}
	for i, count := range [...]int64{finding.Missing, finding.Extra} {
		if row[3+i].SetNull(); count >= 0 {
			row[3+i].SetInt(count)
		}
	}
	return true, nil
}

// staleWarnings registers nothing. It is in the catalog so as to warn of each stale view when the functions are loaded.
type staleWarnings struct{}

func (staleWarnings) register(s *Session) error {
	if auditor, isThere := s.conn.State.(track.Auditor); isThere {
		for _, finding := range auditor.Unrefused() {
			s.warnf("sqlite-jsonb", sqlstate.WrongState, "%s", finding.Problem)
		}
	}
	return nil
}
