package dump

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// A table's key is its rowid if the key has no index of its own.
const hidesRowid = `
	SELECT 'yes' FROM pragma_table_list(?1)
	WHERE schema = 'main' AND NOT wr AND ?1 NOT GLOB 'sqlite_*' AND (
		NOT EXISTS (SELECT 1 FROM pragma_table_info(?1, 'main') WHERE pk)
		OR EXISTS (SELECT 1 FROM pragma_index_list(?1, 'main') WHERE origin = 'pk'))`

// columnsOf lists those that an INSERT must give, and reports whether it need not name them.
func (d dumper) columnsOf(table string) (columns []string, areImplied bool, _ error) {
	var all []string
	err := d.db.Query(`SELECT name, hidden FROM pragma_table_xinfo(?, 'main')`, func(row []bridge.Value) error {
		all = append(all, sqltoken.FoldName(strings.Clone(row[0].Bytes())))
		if isGenerated := row[1].Int() != 0; !isGenerated {
			columns = append(columns, sqltoken.QuoteName(row[0].Bytes()))
		}
		return nil
	}, table)
	if err != nil {
		return nil, false, err
	}
	isHidden, err := d.db.Texts(hidesRowid, table)
	for _, name := range []string{"rowid", "_rowid_", "oid"} {
		if isHidden != nil && !slices.Contains(all, name) {
			return slices.Insert(columns, 0, name), false, err
		}
	}
	return columns, true, err
}

func (d dumper) rows(table string) error {
	columns, areImplied, err := d.columnsOf(table)
	if err != nil {
		return err
	}
	name, list := sqltoken.QuoteName(table), strings.Join(columns, ",")
	insert := fmt.Sprintf("INSERT INTO %s(%s) VALUES(", name, list)
	if areImplied {
		insert = fmt.Sprintf("INSERT INTO %s VALUES(", name)
	}
	var line []byte
	return d.db.Query(fmt.Sprintf("SELECT %s FROM main.%s NOT INDEXED", list, name), func(row []bridge.Value) error {
		line = append(line[:0], insert...)
		for i := range row {
			line = append(appendLiteral(line, &row[i]), ',')
		}
		_, err := d.out.Write(append(line[:len(line)-1], ");\n"...))
		return err
	})
}

func appendLiteral(dst []byte, v *bridge.Value) []byte {
	switch v.Kind() {
	case bridge.Integer:
		return strconv.AppendInt(dst, v.Int(), 10)
	case bridge.Real:
		return append(dst, realLiteral(v.Float())...)
	case bridge.Blob:
		return appendBlob(dst, v.Bytes())
	case bridge.Text:
		if text := v.Bytes(); utf8.ValidString(text) && !strings.ContainsFunc(text, isUnsafe) {
			return append(dst, sqltoken.QuoteString(text)...)
		}
		return append(appendBlob(append(dst, "CAST("...), v.Bytes()), " AS TEXT)"...)
	}
	return append(dst, "NULL"...)
}

// isUnsafe reports whether a character could be lost on its way through a shell, or drive a terminal.
func isUnsafe(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

func appendBlob(dst []byte, bytes string) []byte {
	return append(hex.AppendEncode(append(dst, "X'"...), []byte(bytes)), '\'')
}

func realLiteral(f float64) string {
	switch {
	case math.IsInf(f, 1):
		return "9.0e+999"
	case math.IsInf(f, -1):
		return "-9.0e+999"
	}
	number, _ := jsonb.NewFloat(f) // SQLite has no NaN
	return number.NumberText()
}
