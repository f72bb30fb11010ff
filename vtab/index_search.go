package vtab

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_search(table, column, operator, operand) gives the rowids of the matches, by a gin index if there is one.
//
//	SELECT * FROM orders WHERE rowid IN (SELECT id FROM jsonb_search('orders', 'doc', '@>', '{"tags": ["gift"]}'));
var indexSearch = tableFunction{
	signature: signature{Name: "jsonb_search", Args: []string{"table", "column", "operator", "operand"}},
	Columns:   []column{{Name: "id", Type: "BLOB"}, {Name: "index_name", Type: "TEXT"}},
	Unguarded: true,
	Remark:    indexOfSearch,
	Rows:      func(c *call) rows { return &matchRows{call: c} },
}

func indexOfSearch(s *Session, constant func(arg int) *bridge.Value) string {
	var question [3]string
	for i := range question {
		arg := constant(i)
		if arg == nil {
			return ""
		}
		question[i] = strings.Clone(textOf(arg))
	}
	if finder, isThere := s.conn.State.(index.Finder); isThere {
		if name := finder.IndexForSearch(question[0], question[1], index.Operator(question[2])); name != "" {
			return " gin index " + name
		}
	}
	return ""
}

type matchRows struct {
	*call
	reader
	// question is what the statement was compiled for.
	question  [3]string
	indexName string
	// The matches are all found first, since the caller may be about to change them.
	left []match
}

// match is a rowid, or the key of a table without one. A key of several columns is a JSON array.
type match struct {
	id   int64
	text *string
}

func (r *matchRows) start(args []bridge.Value) (int, error) {
	r.left = nil
	if anyNull(args) {
		return 2, nil
	}
	if err := r.compile([3]string{textOf(&args[0]), textOf(&args[1]), textOf(&args[2])}); err != nil {
		return 2, err
	}
	var operand any = textOf(&args[3])
	if args[3].Kind() == bridge.Blob {
		operand = []byte(args[3].Bytes())
	}
	err := r.stmt.Run(r.keep, operand)
	r.stmt.Reset()
	return 2, err
}

func (r *matchRows) compile(question [3]string) error {
	if r.stmt != nil && question == r.question {
		return nil
	}
	finder, isThere := r.conn.State.(index.Finder)
	if !isThere {
		return sqlstate.FeatureNotSupported.Errorf("it needs the driver or the library")
	}
	r.close()
	for i, text := range question {
		r.question[i] = strings.Clone(text)
	}
	sql, name, err := finder.CompileSearch(r.question[0], r.question[1], index.Operator(r.question[2]))
	if err != nil {
		return err
	}
	r.indexName = name
	return r.prepare(r.conn, sql)
}

func (r *matchRows) keep(row []bridge.Value) error {
	switch key := &row[0]; key.Kind() {
	case bridge.Integer:
		r.left = append(r.left, match{id: key.Int()})
	case bridge.Text:
		text := strings.Clone(key.Bytes())
		r.left = append(r.left, match{text: &text})
	default:
		return sqlstate.FeatureNotSupported.Errorf("the key of a match is neither an integer nor text")
	}
	return nil
}

func (r *matchRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	if len(r.left) == 0 {
		return false, nil
	}
	if row[0].SetInt(r.left[0].id); r.left[0].text != nil {
		texts.Set(&row[0], *r.left[0].text, 0)
	}
	if row[1].SetNull(); r.indexName != "" {
		texts.Set(&row[1], r.indexName, 0)
	}
	r.left = r.left[1:]
	return true, nil
}

func (r *matchRows) close() {
	r.reader.close()
	r.left = nil
}
