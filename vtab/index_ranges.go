package vtab

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/index"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/schema"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// jsonb_index_ranges(plan, operand, ...) gives the rowids of the rows that an index finds, in order. Compiled text calls it:
//
//	FROM jsonb_index_ranges('{...}', ?1) AS r, t WHERE t.rowid = r."$id" AND t.doc @> ?1
//
// The condition is still tested, so to give every rowid is always right. It does that if the index is stale.
// If SQLite has found a better way to t's rows, and asks only afterwards, it gives back the rowid that it is asked about.
//
// It gives single ids because SQLite may use only one end of a range, or neither, in a table that ANALYZE saw while it was small.
type indexRanges struct{}

func (indexRanges) definitions() []definition {
	connect := func(s *Session, _ string, _ []string) (bridge.Table, error) { return rangesTable{s}, nil }
	return defineTable(index.RangesFunction, bridge.TableForm, connect)
}

type rangesTable struct{ *Session }

// The arguments are the first columns.
const idColumn = 1 + index.MostOperands

// Schema has no rowid, and no visible column, so that it changes the meaning of no name.
func (rangesTable) Schema() bridge.Schema {
	described := bridge.Schema{Name: index.RangesFunction, DirectOnly: true}
	var columns strings.Builder
	for i := range idColumn {
		fmt.Fprintf(&columns, `"$argument%d" BLOB HIDDEN, `, i)
		described.Places = append(described.Places, bridge.ArgumentPlace(i))
	}
	described.Places = append(described.Places, 1)
	described.SQL = "CREATE TABLE x(" + columns.String() + `"$id" INTEGER HIDDEN, PRIMARY KEY ("$id")) WITHOUT ROWID`
	return described
}

// onlyWayCost lets the index win over a scan even if ANALYZE saw the table with only three rows. With one row, SQLite
// scans the table even for a known rowid. The cost is just high enough that it then does so once, and not for each id.
const onlyWayCost = 4

// joinedRows is enough for SQLite to build an automatic index on a table that is joined to the rows found.
// If it expects a few dozen or fewer, it scans that table for each of them.
const joinedRows = 100

const notSearched = "the rows are found another way"

func (t rangesTable) BestIndex(request *bridge.Plan) bool {
	var planText, row *bridge.Constraint
	arguments := 0
	for i := range request.Constraints {
		switch c := &request.Constraints[i]; {
		case c.Column >= idColumn && c.Usable:
			row = c
		case c.Column >= idColumn || c.Column < 0 || c.Op != bridge.Equal:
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
	switch {
	case plan.HasOtherTables:
		request.Rows = joinedRows
	case plan.IsOnlyWay:
		request.Cost, request.Rows = onlyWayCost, 1
	}
	request.Err = err
	return true
}

func (t rangesTable) NewCursor() bridge.Cursor { return &rangesCursor{Session: t.Session} }

type rangesCursor struct {
	*Session
	// reader reads the postings, and everyID the ids of all rows.
	reader
	everyID reader
	nextID  func() (id int64, found bool, err error)
	number  int64
	// planText is that of plan, and of the statement.
	planText string
	plan     index.Plan
}

func (c *rangesCursor) Start(description string, args []bridge.Value) (scan bridge.Scan, err error) {
	c.number = 0
	if description == notSearched {
		c.nextID = onlyID(&args[len(args)-1])
		return bridge.Scan{Width: 2, Arguments: len(args) - 1}, nil
	}
	if c.planText != args[0].Bytes() {
		err = c.open(args[0].Bytes())
	}
	if err == nil {
		err = c.search(operandsOf(args[1:]))
	}
	return bridge.Scan{Width: 2, Arguments: len(args)}, err
}

func onlyID(rowid *bridge.Value) func() (int64, bool, error) {
	id, given := rowid.Int(), false
	if rowid.Kind() == bridge.Real { // SQLite has put the constant of "rowid = 5.0" in the rowid's place
		id = int64(rowid.Float())
	}
	return func() (_ int64, found bool, _ error) {
		found, given = !given, true
		return id, found, nil
	}
}

func (c *rangesCursor) search(operands []*index.Operand) error {
	if isCurrent := c.stmt != nil; isCurrent {
		if query := c.plan.Query.Bind(operands); !query.IsEveryRow() {
			c.nextID = index.NewSearch(query, c.fetch).Next
			return nil
		}
	}
	ids := c.plan.IDs
	err := c.everyID.prepare(c.conn,
		"SELECT t."+sqltoken.QuoteName(ids.Name)+" FROM "+schema.Qualify(c.plan.Schema, ids.Table)+" AS t ORDER BY 1")
	if err != nil {
		return err
	}
	c.everyID.stmt.Reset()
	c.nextID = func() (id int64, found bool, _ error) {
		row, err := c.everyID.stmt.Next()
		if row == nil {
			return 0, false, err
		}
		return row[0].Int(), true, nil
	}
	return nil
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
	for batch.Room() {
		id, found, err := c.nextID()
		if !found {
			return false, err
		}
		c.number++
		row := batch.Row()
		row[0].SetInt(c.number)
		row[1].SetInt(id)
		batch.Commit(1)
	}
	return true, nil
}

func (c *rangesCursor) Close() (reusable bool) {
	c.close()
	c.everyID.close()
	c.nextID, c.planText = nil, ""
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

// isAsPlanned reports whether the index is sound, and is not another of the same name.
func (s *Session) isAsPlanned(plan index.Plan) (bool, error) {
	owner := index.OwnerOf(plan.Schema, plan.Name)
	marker, exists, err := schema.Find(s.conn, plan.Schema, plan.Name)
	if !exists || index.DigestOf(marker.SQL) != plan.Digest {
		return false, err
	}
	s.health.holders = nil
	holders, err := s.schemasHolding(owner.Prefix())
	at := slices.IndexFunc(holders, func(h *schemaHealth) bool { return sqltoken.SameName(h.name, owner.Schema) })
	if at < 0 {
		return false, err
	}
	found, err := holders[at].healthOf(s.conn, owner.Prefix())
	return found.Fault == "" && err == nil, err
}
