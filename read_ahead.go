package sqlitejsonb

import (
	"database/sql/driver"
	"io"
)

// describedRows is what go-sqlite3's rows offer.
type describedRows interface {
	driver.RowsColumnTypeDatabaseTypeName
	driver.RowsColumnTypeNullable
	driver.RowsColumnTypeScanType
	DeclTypes() []string
}

// finishedRows are those of a statement that has run to its end. It stays open only to describe its columns.
type finishedRows struct {
	describedRows
	left [][]driver.Value
}

// readAhead takes over rows, and reads them all.
func readAhead(rows driver.Rows) (driver.Rows, error) {
	if typed, isTyped := rows.(*typedRows); isTyped { // it converts each row as that is asked for
		typed.DeclTypes()
		finished, err := readAhead(typed.describedRows)
		if err != nil {
			return nil, err
		}
		typed.describedRows = finished.(describedRows)
		return typed, nil
	}
	finished, width := &finishedRows{describedRows: rows.(describedRows)}, len(rows.Columns())
	for {
		row := make([]driver.Value, width)
		err := rows.Next(row)
		if err == nil {
			finished.left = append(finished.left, row)
			continue
		}
		if unlessEOF(err) != nil {
			rows.Close()
			return nil, err
		}
		return finished, nil
	}
}

// Next implements [driver.Rows].
func (r *finishedRows) Next(row []driver.Value) error {
	if len(r.left) == 0 {
		return io.EOF
	}
	copy(row, r.left[0])
	r.left[0], r.left = nil, r.left[1:]
	return nil
}
