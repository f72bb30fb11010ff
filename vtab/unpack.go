package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/helper"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/packed"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// unpacking returns the function behind LATERAL (subquery), which gives back the rows that pg_pack gathered.
// They are a query's own rows and no expansion, so max_expansion does not cut them.
func unpacking(affinities []string) (f tableFunction, _ error) {
	f = tableFunction{
		signature: signature{Name: helper.Unpack, Args: []string{"rows"}},
		Unguarded: true,
		Rows:      func(c *call) rows { return &packedRows{call: c} },
	}
	for _, affinity := range affinities {
		if affinity != "" && affinity != "INTEGER" && affinity != "TEXT" {
			return f, errDamagedRows
		}
		f.Columns = append(f.Columns, column{Type: affinity})
	}
	if f.Columns == nil {
		return f, errDamagedRows
	}
	return f, nil
}

var errDamagedRows = sqlstate.InvalidParameter.Errorf("these are not the rows of a LATERAL subquery")

type packedRows struct {
	*call
	rest string
}

func (r *packedRows) start(args []bridge.Value) (int, error) {
	r.rest = args[0].Bytes()
	return len(r.wanted), nil
}

func (r *packedRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if r.rest == "" {
		return false, nil
	}
	for i := range row {
		v, rest, ok := packed.Cut(r.rest)
		r.rest = rest
		switch {
		case !ok:
			return false, errDamagedRows
		case v.Kind == packed.Integer:
			row[i].SetInt(v.Int)
		case v.Kind == packed.Real:
			row[i].SetFloat(v.Real)
		case v.Kind == packed.Text:
			texts.Set(&row[i], v.Text, 0)
		default:
			row[i].SetNull()
		}
	}
	return true, nil
}
