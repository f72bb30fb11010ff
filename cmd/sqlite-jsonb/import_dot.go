package main

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/sqltoken"
)

// dotImport loads JSON as the import command does, and anything else as sqlite3's .import does CSV.
func (s *shell) dotImport(words []string) error {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	isCSV, skip := flags.Bool("csv", false, ""), flags.Int("skip", 0, "")
	if flags.Parse(words) != nil || flags.NArg() != 2 {
		return errors.New("write .import [--csv] [--skip LINES] FILE TABLE")
	}
	name, table := flags.Arg(0), flags.Arg(1)
	files, err := s.findFiles([]string{name})
	if err != nil {
		return err
	}
	defer files.close()
	if !*isCSV && *skip == 0 && isJSONFile(files.names[0]) {
		_, err := s.importDocuments(table, files)
		return err
	}
	if len(files.names) > 1 {
		return errors.New(".import takes one CSV file at a time")
	}
	separator := ","
	if !*isCSV {
		separator = cmp.Or(s.format.Separator, map[string]string{"tabs": "\t"}[s.format.Mode], separator)
	}
	file, err := files.open(files.names[0])
	if err != nil {
		return err
	}
	defer file.Close()
	if err := s.atomically(true, func() error { return s.importCSV(file, table, separator, *skip) }); err != nil {
		return fmt.Errorf("nothing was imported: %s: %w", jsonfile.Describe(name), err)
	}
	return nil
}

// importCSV takes the first row for the names of the columns, if the table is new.
func (s *shell) importCSV(file io.Reader, table, separator string, skip int) error {
	if utf8.RuneCountInString(separator) != 1 {
		return errors.New("the separator must be one character")
	}
	rows := csv.NewReader(withoutByteOrderMark(file))
	rows.Comma, _ = utf8.DecodeRuneInString(separator)
	rows.FieldsPerRecord = -1
	for range skip {
		if _, err := rows.Read(); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	db := s.conn.SQLite
	columns, err := db.Texts(`SELECT name FROM pragma_table_info(?)`, table)
	if err == nil && columns == nil {
		columns, err = s.createFromHeader(rows, table)
	}
	if err != nil {
		return err
	}
	insert, _, err := db.Prepare(insertInto(sqltoken.QuoteName(table), len(columns)))
	if err != nil {
		return err
	}
	defer insert.Close()
	rows.FieldsPerRecord = len(columns)
	for values := make([]any, len(columns)); !s.isInterrupted.Load(); {
		fields, err := readRow(rows)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for i, field := range fields {
			values[i] = field
		}
		if err := insert.Run(nil, values...); err != nil {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	return errInterrupted
}

func (s *shell) createFromHeader(rows *csv.Reader, table string) (columns []string, _ error) {
	columns, err := readRow(rows)
	if errors.Is(err, io.EOF) {
		return nil, errors.New("the file is empty")
	} else if err != nil {
		return nil, err
	}
	var definitions []string
	isTaken := map[string]bool{}
	for _, wanted := range columns {
		name := wanted
		for n := 2; isTaken[sqltoken.FoldName(name)]; n++ {
			name = fmt.Sprint(wanted, "_", n)
		}
		isTaken[sqltoken.FoldName(name)] = true
		definitions = append(definitions, sqltoken.QuoteName(name)+" TEXT")
	}
	return columns, s.conn.SQLite.Exec(fmt.Sprintf(`CREATE TABLE %s (%s)`, sqltoken.QuoteName(table), strings.Join(definitions, ", ")))
}

func readRow(rows *csv.Reader) ([]string, error) {
	fields, err := rows.Read()
	isNotText := func(field string) bool { return !utf8.ValidString(field) || strings.Contains(field, "\x00") }
	if at := slices.IndexFunc(fields, isNotText); at >= 0 {
		line, _ := rows.FieldPos(at)
		return nil, fmt.Errorf("line %d is not UTF-8; if the file is in UTF-16 or a legacy code page, convert it with iconv", line)
	}
	return fields, err
}

func withoutByteOrderMark(file io.Reader) io.Reader {
	buffered := bufio.NewReader(file)
	if first, _, err := buffered.ReadRune(); err == nil && first != '\ufeff' {
		_ = buffered.UnreadRune()
	}
	return buffered
}
