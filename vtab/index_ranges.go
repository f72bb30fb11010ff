package vtab

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_index_ranges(plan, operand, ...) gives the runs of rowids that an index takes in. Compiled text calls it:
//
//	FROM jsonb_index_ranges('{...}', ?1) AS r, t WHERE t.rowid >= r."$first" AND t.rowid <= r."$last" AND t.doc @> ?1
//
// One run of all rowids is always a right answer. It gives that if the index is stale,
// and if SQLite has found a better way to t's rows and asks only afterwards.
type indexRanges struct{}

func (indexRanges) definitions() []definition {
	connect := func(s *Session, _ string, _ []string) (bridge.Table, error) { return rangesTable{s}, nil }
	return defineTable(index.RangesFunction, bridge.TableForm, connect)
}

type rangesTable struct{ *Session }

// The arguments are the first columns.
const firstColumn = 1 + index.MostOperands

// Schema has no rowid, and no visible column, so that it changes the meaning of no name.
func (rangesTable) Schema() bridge.Schema {
	schema := bridge.Schema{Name: index.RangesFunction, DirectOnly: true}
	var columns strings.Builder
	for i := range firstColumn {
		fmt.Fprintf(&columns, `"$argument%d" BLOB HIDDEN, `, i)
		schema.Places = append(schema.Places, bridge.ArgumentPlace(i))
	}
	schema.Places = append(schema.Places, 1, 2)
	schema.SQL = "CREATE TABLE x(" + columns.String() +
		`"$first" INTEGER HIDDEN, "$last" INTEGER HIDDEN, PRIMARY KEY ("$first")) WITHOUT ROWID`
	return schema
}

const notSearched = "the rows are found another way"

func (t rangesTable) BestIndex(request *bridge.Plan) bool {
	var planText, row *bridge.Constraint
	arguments := 0
	for i := range request.Constraints {
		switch c := &request.Constraints[i]; {
		case c.Column >= firstColumn && c.Usable:
			row = c
		case c.Column >= firstColumn || c.Column < 0 || c.Op != bridge.Equal:
		case !c.Usable:
			return false
		default:
			c.Argument, c.Omit = c.Column+1, true
			arguments = max(arguments, c.Argument)
			if c.Column == 0 {
				planText = c
			}
		}
	}
	if planText == nil || planText.Constant() == nil {
		return false
	}
	if row != nil {
		row.Argument = arguments + 1 // so that SQLite cannot use this plan before it has a row
		request.Description, request.Cost, request.Rows = notSearched, 1, 1
		return true
	}
	plan, err := t.indexPlans.get(planText.Constant().Bytes(), index.DecodePlan)
	request.Description, request.Cost, request.Rows = "gin index "+plan.Name, callCost, callRows
	request.Err = err
	return true
}

func (t rangesTable) NewCursor() bridge.Cursor { return &rangesCursor{Session: t.Session} }

type rangesCursor struct {
	*Session
	reader
	// search is nil for the one run of all rowids.
	search *index.Search
	number int64
	// planText is that of plan, and of the statement.
	planText string
	plan     index.Plan
}

func (c *rangesCursor) Start(description string, args []bridge.Value) (scan bridge.Scan, err error) {
	c.search, c.number = nil, 0
	if description == notSearched {
		return bridge.Scan{Width: 3, Arguments: len(args) - 1}, nil
	}
	if c.planText != args[0].Bytes() {
		err = c.open(args[0].Bytes())
	}
	if err == nil && c.stmt != nil {
		if query := c.plan.Query.Bind(operandsOf(args[1:])); !query.IsEveryRow() {
			c.search = index.NewSearch(query, c.fetch)
		}
	}
	return bridge.Scan{Width: 3, Arguments: len(args)}, err
}

const postingsFrom = `
	SELECT block, bits FROM {older} WHERE term = ?1 AND block >= ?2 UNION ALL
	SELECT block, bits FROM {newer} WHERE term = ?1 AND block >= ?2 ORDER BY block`

// open leaves no statement if the index has gone stale since the query was compiled.
func (c *rangesCursor) open(planText string) (err error) {
	c.Close()
	if c.plan, err = c.indexPlans.get(planText, index.DecodePlan); err != nil {
		return err
	}
	owner := index.OwnerOf(c.plan.Schema, c.plan.Name)
	isCurrent, err := c.isCurrent(c.plan)
	switch {
	case err != nil:
		return err
	case isCurrent:
		err = c.prepare(c.conn, owner.SQL(postingsFrom,
			"older", owner.Qualified(index.PostingsRole), "newer", owner.Qualified(index.RecentRole)))
	case c.plan.NeedsLedger:
		if finder, isThere := c.conn.State.(index.Finder); isThere {
			finder.Forget()
		}
		err = sqlstate.SerializationFailure.Errorf(
			"the index %s has just changed; run the statement again", excerpt.Quoted(c.plan.Name))
	}
	if err == nil {
		c.planText = strings.Clone(planText)
	}
	return err
}

func operandsOf(args []bridge.Value) []*index.Operand {
	operands := make([]*index.Operand, len(args))
	for i := range args {
		if kind := args[i].Kind(); kind != bridge.Null {
			operands[i] = &index.Operand{
				Text:      textOf(&args[i]),
				IsInteger: kind == bridge.Integer, IsReal: kind == bridge.Real, IsBlob: kind == bridge.Blob,
			}
		}
	}
	return operands
}

var errEnough = errors.New("enough rows have been read")

func (c *rangesCursor) fetch(into []index.Posting, term index.Term, from int64) ([]index.Posting, error) {
	err := c.stmt.Run(func(row []bridge.Value) error {
		posting := index.Posting{Block: row[0].Int(), Bits: uint64(row[1].Int())}
		switch last := len(into) - 1; {
		case last >= 0 && into[last].Block == posting.Block:
			into[last].Bits |= posting.Bits
		case len(into) == cap(into):
			return errEnough
		default:
			into = append(into, posting)
		}
		return nil
	}, int64(term), from)
	if errors.Is(err, errEnough) {
		c.stmt.Reset()
		return into, nil
	}
	return into, err
}

func (c *rangesCursor) Fill(batch *bridge.Batch) (more bool, err error) {
	if c.planText != "" {
		batch.MustClose()
	}
	if c.search == nil {
		c.add(batch, math.MinInt64, math.MaxInt64)
		return false, nil
	}
	for batch.Room() {
		first, last, found, err := c.search.Next()
		if !found {
			return false, err
		}
		c.add(batch, first, last)
	}
	return true, nil
}

func (c *rangesCursor) add(batch *bridge.Batch, first, last int64) {
	c.number++
	row := batch.Row()
	for i, cell := range [...]int64{c.number, first, last} {
		row[i].SetInt(cell)
	}
	batch.Commit(1)
}

func (c *rangesCursor) Close() (reusable bool) {
	c.close()
	c.search, c.planText = nil, ""
	return true
}

// isCurrent looks further than the seal only if another program has changed the schema since the plan was made.
func (s *Session) isCurrent(plan index.Plan) (bool, error) {
	owner := index.OwnerOf(plan.Schema, plan.Name)
	version, err := s.conn.Texts("PRAGMA " + sqltoken.QuoteName(plan.Schema) + ".schema_version")
	if err != nil {
		return false, err
	}
	if !slices.Contains(version, strconv.FormatInt(plan.SchemaVersion, 10)) {
		if isAsPlanned, err := s.isAsPlanned(plan); !isAsPlanned {
			return false, err
		}
	}
	seal, err := s.conn.Texts("SELECT 'sealed' FROM " + owner.Qualified(track.SealRole))
	return len(seal) > 0, err
}

const definitionOfMarker = `SELECT sql FROM {schema}.sqlite_master WHERE type = 'index' AND name = {name}`

// isAsPlanned reports whether the index is sound, and is not another of the same name.
func (s *Session) isAsPlanned(plan index.Plan) (bool, error) {
	owner := index.OwnerOf(plan.Schema, plan.Name)
	marker, err := s.conn.Texts(owner.SQL(definitionOfMarker,
		"schema", sqltoken.QuoteName(plan.Schema), "name", sqltoken.QuoteString(plan.Name)))
	if len(marker) == 0 || index.DigestOf(marker[0]) != plan.Digest {
		return false, err
	}
	s.health.holders = nil
	holders, err := s.holdersOf(owner.Prefix())
	at := slices.IndexFunc(holders, func(h *schemaHealth) bool { return sqltoken.SameName(h.name, owner.Schema) })
	if at < 0 {
		return false, err
	}
	found, err := holders[at].healthOf(s.conn, owner.Prefix())
	return found.fault == "" && err == nil, err
}
