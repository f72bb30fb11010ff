package lower

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/check"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/dialect"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/sql/rewrite"
)

// Step is a statement as a pass has left it. If the pass failed, SQL is empty.
type Step struct{ Pass, SQL string }

// Trace compiles a statement, and returns a step for each pass that changed its text or failed.
// The step "parse" stands for what the parser itself has respelled.
func (p Pipeline) Trace(sql string, d dialect.Dialect, catalog check.Catalog) (steps []Step, err error) {
	last := sql
	traced := append(Pipeline{{Name: "parse", Run: func(*rewrite.Lowering) {}}}, p...)
	for i, pass := range traced {
		traced[i].Run = func(l *rewrite.Lowering) {
			steps = append(steps, Step{Pass: pass.Name})
			pass.Run(l)
			if text := l.PrintStatement(l.Statement); text != last {
				steps[len(steps)-1].SQL, last = text, text
			} else {
				steps = steps[:len(steps)-1]
			}
		}
	}
	_, err = traced.Compile(sql, d, catalog)
	return steps, err
}
