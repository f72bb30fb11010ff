package main

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/flatten"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
)

func (s *shell) flatten(operands []string) error {
	return s.loadInto("flatten", operands, func(table string, files *fileSet) error {
		load := s.flattenInto
		if s.dryRun {
			load = s.describeFlattening
		}
		report, err := load("main", table, files)
		if err != nil {
			return fmt.Errorf("nothing was loaded: %w", err)
		}
		return s.print(report.String())
	})
}

// flattening is what a user is told of a load.
type flattening struct {
	path    jsonfile.Path
	records int64
	remarks []string
	counts  []flatten.Count
	schema  []string // in place of the counts, for a dry run
}

var passLabels = map[flatten.Pass]string{
	flatten.Sampling: "Finding the records", flatten.Surveying: "Choosing the columns", flatten.Loading: "Writing the rows",
}

func (s *shell) plan(schema, table string, files *fileSet) (*flatten.Plan, flattening, error) {
	files.allowRereading()
	read := func(pass flatten.Pass, options jsonfile.Options) *jsonfile.Reader {
		return files.read(passLabels[pass], options)
	}
	plan, err := flatten.NewPlan(s.conn.SQLite, flatten.Job{Schema: schema, Table: table, Path: s.path, Read: read})
	if err != nil {
		return nil, flattening{}, err
	}
	remarks := files.omissions()
	if remark := plan.Remark(); remark != "" {
		remarks = slices.Insert(remarks, 0, remark)
	}
	if files.hasMuchOutside() && s.path == nil {
		remarks = append(remarks, "Another of those can be loaded with -path, and the documents whole with -path '$'.")
	}
	return plan, flattening{path: plan.Path, records: plan.Records, remarks: remarks}, nil
}

func (s *shell) flattenInto(schema, table string, files *fileSet) (report flattening, err error) {
	defer files.clearBar()
	err = s.atomically(schema == "main", func() (err error) {
		var plan *flatten.Plan
		if plan, report, err = s.plan(schema, table, files); err == nil {
			report.counts, err = s.loadUnlessInterrupted(plan)
			report.remarks = append(report.remarks, plan.Notes...)
		}
		return err
	})
	return report, err
}

// loadUnlessInterrupted has Ctrl-C roll back. Were the process to die, it would leave a journal that stops read-only tools.
func (s *shell) loadUnlessInterrupted(plan *flatten.Plan) ([]flatten.Count, error) {
	stop := s.interruptOnSignal()
	counts, err := plan.Load()
	if stop(); s.isInterrupted.Load() {
		return nil, errInterrupted
	}
	return counts, err
}

func (s *shell) describeFlattening(schema, table string, files *fileSet) (flattening, error) {
	plan, report, err := s.plan(schema, table, files)
	if err == nil {
		report.schema, err = plan.Statements()
		report.remarks = append(report.remarks, plan.Notes...)
	}
	return report, err
}

func (f flattening) heading() []string {
	where := fmt.Sprintf(" at %s.", f.path)
	if len(f.path) == 0 {
		where = " at $, the documents themselves."
	}
	return append([]string{"Found " + counted(f.records, "record", "records") + where}, f.remarks...)
}

func (f flattening) String() string {
	var text strings.Builder
	if f.counts == nil {
		text.WriteString(prefixed("-- ", f.heading()...))
		for _, statement := range f.schema {
			text.WriteString(statement + ";\n")
		}
		return text.String()
	}
	text.WriteString(prefixed("", f.heading()...) + "\n")
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "table\tcolumns\trows")
	for _, count := range f.counts {
		fmt.Fprintf(columns, "%s\t%d\t%d", count.Table, count.Columns, count.Present)
		if count.Added != count.Present {
			fmt.Fprintf(columns, " (%d new)", count.Added)
		}
		fmt.Fprintln(columns)
	}
	columns.Flush()
	return text.String()
}
