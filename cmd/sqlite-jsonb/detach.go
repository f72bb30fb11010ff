package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/sqlite-jsonb/sqlite-jsonb/cmd/sqlite-jsonb/internal/detach"
)

// detach writes a copy of a database that needs no extension, and says how the copy differs.
func (s *shell) detach(operands []string) error {
	if len(operands) != 2 {
		return misuse("detach takes a DATABASE, and the name of a COPY to write")
	}
	database, target := operands[0], operands[1]
	if target == "" || target == "-" || target == ":memory:" || strings.HasPrefix(target, "file:") {
		return misuse("the COPY must be the plain name of a file, and %q is not", target)
	}
	if startsAsSQL.MatchString(target) && !endsAsFile.MatchString(target) {
		return misuse("the COPY looks like SQL; write a database that is named detach as ./detach")
	}
	// A signal lets the work stop in order, and remove its unfinished files.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	s.readOnly = true
	report, err := detach.Copy(ctx, s.dsnOf(database), target)
	if err != nil {
		if ctx.Err() != nil {
			err = errInterrupted
		}
		return fmt.Errorf("no copy of %q was written: %w", database, err)
	}
	summary := fmt.Sprintf("Wrote %s. Nothing in it needed the extension.\n", target)
	if len(report.Changes) > 0 {
		summary = fmt.Sprintf("Wrote %s, with %s:\n", target, counted(int64(len(report.Changes)), "change", "changes"))
	}
	err = s.print(summary + prefixed("  ", report.Changes...))
	for _, warning := range report.Warnings {
		s.complain("Warning", warning)
	}
	return err
}
