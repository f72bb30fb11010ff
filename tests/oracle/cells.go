package main

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"
)

// This file compares answers without any of the product's own code.

func sameRows(want, got answer, anyOrder bool) bool {
	left := slices.Clone(got.rows)
	for _, row := range want.rows {
		at := slices.IndexFunc(left, func(other []driver.Value) bool { return sameRow(want.types, row, other, sameCell) })
		if at < 0 || at > 0 && !anyOrder {
			return false
		}
		left = slices.Delete(left, at, at+1)
	}
	return len(left) == 0
}

func sameRow(types []uint32, want, got []driver.Value, same func(uint32, string, driver.Value) bool) bool {
	if len(want) != len(got) {
		return false
	}
	for i, cell := range want {
		if (cell == nil) != (got[i] == nil) || cell != nil && !same(types[i], cell.(string), got[i]) {
			return false
		}
	}
	return true
}

func sameCell(oid uint32, want string, got driver.Value) bool {
	text := fmt.Sprint(got)
	_, isText := got.(string)
	switch oid {
	case pgtype.BoolOID:
		return got == map[string]int64{"t": 1, "f": 0}[want]
	case pgtype.Float4OID, pgtype.Float8OID:
		f, _ := strconv.ParseFloat(want, 64)
		return got == f || want == text
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID:
		return !isText && want == text
	case pgtype.JSONOID, pgtype.JSONBOID, pgtype.NumericOID:
		return sameJSON(want, text) || want == text
	case pgtype.TimestamptzOID, pgtype.TimetzOID:
		return want == text || want+":00" == text
	}
	// PostgreSQL writes a space after each comma and colon of JSON in text.
	return isText && (want == text || strings.ContainsAny(want, "[{") && sameJSON(want, text))
}

func sameJSON(a, b string) bool {
	x, xOK := decode(a)
	y, yOK := decode(b)
	return xOK && yOK && reflect.DeepEqual(x, y)
}

func decode(text string) (value any, ok bool) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	ok = decoder.Decode(&value) == nil
	return withExactNumbers(value), ok
}

func withExactNumbers(value any) any {
	switch value := value.(type) {
	case json.Number:
		exact, _ := new(big.Rat).SetString(string(value))
		return json.Number(exact.RatString())
	case []any:
		for i := range value {
			value[i] = withExactNumbers(value[i])
		}
	case map[string]any:
		for key := range value {
			value[key] = withExactNumbers(value[key])
		}
	}
	return value
}
