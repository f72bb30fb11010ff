package vtab

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/ginmarker"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// These write an index. The first two are part of its stored format.

// jsonb_index_terms(name, row, class, doc, ...) packs the terms of a row's documents.
// It is no [scalarFunction], since no setting may have it pass over a malformed one.
type indexTerms struct{}

func (f indexTerms) definitions() []definition {
	return []definition{{bridge.Declaration{Name: index.TermsFunction, Flags: pure}, f.body}}
}

func (indexTerms) body(s *Session) bridge.Body {
	var terms index.Extractor
	w := &s.scalars
	call := func(args []bridge.Value, result *bridge.Result) (err error) {
		if len(args) < 4 || len(args)%2 != 0 {
			return sqlstate.UndefinedFunction.Errorf("wrong number of arguments; it is for the triggers of an index")
		}
		defer w.shed()
		for pairs, n := args[2:], 0; len(pairs) > 0 && err == nil; pairs, n = pairs[2:], n+1 {
			class := ginmarker.ValuesOnly
			if pairs[0].Bytes() == string(ginmarker.WithKeys) {
				class = ginmarker.WithKeys
			}
			doc, malformed := w.document(&pairs[1])
			if err = cmp.Or(malformed, doc.Validate()); err == nil {
				terms.Add(n, class, doc)
			}
		}
		w.scratch = terms.Take(w.scratch[:0])
		if err != nil {
			name, row := excerpt.Quoted(textOf(&args[0])), excerpt.Plain(textOf(&args[1]))
			return fmt.Errorf("index %s, row %s: %w", name, row, err)
		}
		result.SetBlob(nocopy.String(w.scratch))
		return nil
	}
	return bridge.Body{Call: call}
}

// jsonb_index_unpack(packed) lists the terms as a JSON array.
var indexUnpack = scalarFunction{
	signature: signature{Name: index.UnpackFunction, Args: []string{"packed"}},
	Flags:     pure,
	Call: func(w *workspace, args []bridge.Value, result *bridge.Result) error {
		const growth = 3 // four bytes become a sign, ten digits and a comma
		w.scratch = append(slices.Grow(w.scratch[:0], growth*len(args[0].Bytes())+len("[]")), '[')
		for term, rest, more := index.Cut(args[0].Bytes()); more; term, rest, more = index.Cut(rest) {
			if len(w.scratch) > 1 {
				w.scratch = append(w.scratch, ',')
			}
			w.scratch = strconv.AppendInt(w.scratch, int64(term), 10)
		}
		w.scratch = append(w.scratch, ']')
		result.SetText(nocopy.String(w.scratch), 0)
		return nil
	},
}

// jsonb_index_postings(schema, name) works out an index's postings from its terms, a block at a time.
var indexPostings = tableFunction{
	signature: signature{Name: index.PostingsFunction, Args: []string{"schema", "name"}},
	Columns: []column{
		{Name: "term", Type: "INTEGER"}, {Name: "block", Type: "INTEGER"}, {Name: "bits", Type: "INTEGER"},
	},
	DirectOnly: true,
	Unguarded:  true,
	Rows:       func(c *call) rows { return &postingRows{call: c} },
}

type postingRows struct {
	*call
	reader
	// pending is the row of the table terms that the statement is on, or nil at the end.
	pending []bridge.Value
	block   int64
	bits    map[index.Term]uint64
	terms   []index.Term
}

// start reads the table in one pass. A query for each block would scan the table each time, if ANALYZE saw it with one row.
func (r *postingRows) start(args []bridge.Value) (_ int, err error) {
	owner := index.OwnerOf(textOf(&args[0]), textOf(&args[1]))
	r.close()
	r.bits = map[index.Term]uint64{}
	if err = r.prepare(r.conn, "SELECT id, packed FROM "+owner.Qualified(index.TermsRole)+" ORDER BY id"); err == nil {
		r.pending, err = r.stmt.Next()
	}
	return 3, err
}

func (r *postingRows) next(_ *bridge.Texts, row []bridge.Value) (bool, error) {
	for len(r.terms) == 0 {
		if found, err := r.readBlock(); !found {
			return false, err
		}
	}
	row[0].SetInt(int64(r.terms[0]))
	row[1].SetInt(r.block)
	row[2].SetInt(int64(r.bits[r.terms[0]]))
	r.terms = r.terms[1:]
	return true, nil
}

func (r *postingRows) readBlock() (found bool, err error) {
	if r.pending == nil {
		return false, nil
	}
	clear(r.bits)
	r.block = index.PostingOf(r.pending[0].Int()).Block
	for ; r.pending != nil; r.pending, err = r.stmt.Next() {
		posting := index.PostingOf(r.pending[0].Int())
		if posting.Block != r.block {
			break
		}
		for term, rest, more := index.Cut(r.pending[1].Bytes()); more; term, rest, more = index.Cut(rest) {
			r.bits[term] |= posting.Bits
		}
	}
	r.terms = slices.AppendSeq(r.terms, maps.Keys(r.bits))
	return err == nil, err
}

func (r *postingRows) close() {
	r.reader.close()
	r.pending, r.bits, r.terms = nil, nil, nil
}

// reader is a statement that a cursor runs again and again. It must be closed
// with the cursor, since it would keep the connection from closing.
type reader struct {
	stmt *bridge.Stmt
	sql  string
}

func (r *reader) prepare(conn *bridge.Conn, sql string) (err error) {
	if r.stmt == nil || r.sql != sql {
		r.close()
		r.sql = sql
		r.stmt, _, err = conn.Prepare(sql)
	}
	return err
}

func (r *reader) close() {
	if r.stmt != nil {
		r.stmt.Close()
		r.stmt = nil
	}
}
