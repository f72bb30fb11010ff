package jsonpath

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// method is an item method, such as .size().
type method struct {
	takes       arguments
	keepsArrays bool // lax mode does not unwrap an array for it
	mayRaise    bool
	// apply returns the method's item. One with several pushes a frame for steps[next].
	apply func(c *Cursor, s *step, v jsonb.Value, next int) jsonb.Value
}

// arguments are what a method accepts. They are always optional.
type arguments uint8

const (
	takesNothing arguments = iota
	takesPrecision
	takesPrecisionAndScale
	takesTemplate
)

// call is a method and its arguments.
type call struct {
	name        string
	method      *method
	numbers     []int64
	template    string
	hasTemplate bool
	compiled    *datetime.Template
	templateErr error // raised only if the method is reached, as in PostgreSQL
}

var methods = map[string]*method{
	"type":     {apply: methodType, keepsArrays: true},
	"size":     {apply: methodSize, keepsArrays: true},
	"keyvalue": {apply: methodKeyValue},
	"abs":      {apply: onNumber(numeric.Abs)},
	"floor":    {apply: onNumber(numeric.Floor)},
	"ceiling":  {apply: onNumber(numeric.Ceil)},
	"double":   {apply: conversion(toDouble)},
	"bigint":   {apply: conversion(toInteger(math.MaxInt64))},
	"integer":  {apply: conversion(toInteger(math.MaxInt32))},
	"number":   {apply: conversion(toNumber)},
	"decimal":  {apply: methodDecimal, takes: takesPrecisionAndScale, mayRaise: true},
	"boolean":  {apply: methodBoolean},
	"string":   {apply: methodString},

	"datetime":     {apply: toDatetime(0), takes: takesTemplate, mayRaise: true},
	"date":         {apply: toDatetime(datetime.Date), mayRaise: true},
	"time":         {apply: toDatetime(datetime.Time), takes: takesPrecision, mayRaise: true},
	"time_tz":      {apply: toDatetime(datetime.TimeTZ), takes: takesPrecision, mayRaise: true},
	"timestamp":    {apply: toDatetime(datetime.Timestamp), takes: takesPrecision, mayRaise: true},
	"timestamp_tz": {apply: toDatetime(datetime.TimestampTZ), takes: takesPrecision, mayRaise: true},
}

func methodNames() string { return strings.Join(slices.Sorted(maps.Keys(methods)), ", ") }

func methodType(_ *Cursor, _ *step, v jsonb.Value, _ int) jsonb.Value {
	return jsonb.NewString(typeName(v))
}

func methodSize(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
	if v.Kind() == jsonb.Array {
		size := v.Len()
		c.spend(size)
		return jsonb.NewInt(int64(size))
	}
	if c.path.mode == modeStrict {
		return c.mismatch(sqlstate.ArrayNotFound, s, "an array", v)
	}
	return jsonb.NewInt(1)
}

// methodKeyValue gives an object of the document its offset there as an id,
// and any other object a number beyond every offset.
func methodKeyValue(c *Cursor, s *step, v jsonb.Value, next int) jsonb.Value {
	const beyondEveryOffset = 10_000_000_000
	if v.Kind() != jsonb.Object {
		return c.wrongKind(sqlstate.ObjectNotFound, s, "an object", v)
	}
	var id int64
	if offset, inRoot := v.OffsetIn(c.root); inRoot {
		id = int64(offset)
	} else if offset, inVars := v.OffsetIn(c.vars); inVars {
		id = beyondEveryOffset + int64(offset)
	} else {
		c.madeIDs++
		id = beyondEveryOffset * (1 + c.madeIDs)
	}
	f := c.pushChildren(v, next)
	f.kind, f.source = frameKeyValues, jsonb.NewInt(id)
	return jsonb.Value{}
}

// keyValue lists its members in the order that PostgreSQL stores them.
func (c *Cursor) keyValue(member jsonb.Member, id jsonb.Value) jsonb.Value {
	const stepsPerMadeObject = 128
	c.spend(stepsPerMadeObject)
	return jsonb.NewObject(
		jsonb.Member{Key: "id", Value: id},
		jsonb.Member{Key: "key", Value: jsonb.NewString(member.Key)},
		jsonb.Member{Key: "value", Value: member.Value},
	)
}

func onNumber(operate func(jsonb.Value) (jsonb.Value, error)) func(*Cursor, *step, jsonb.Value, int) jsonb.Value {
	return func(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
		if v.Kind() != jsonb.Number {
			return c.wrongKind(sqlstate.NonNumericItem, s, "a number", v)
		}
		c.spendOnNumbers(v)
		return c.failOn(operate(v))
	}
}

// conversion makes a method of a function from a number or a string to a number.
func conversion(convert func(jsonb.Value) (jsonb.Value, bool)) func(*Cursor, *step, jsonb.Value, int) jsonb.Value {
	return func(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value { return c.convert(s, v, convert) }
}

func (c *Cursor) convert(s *step, v jsonb.Value, convert func(jsonb.Value) (jsonb.Value, bool)) jsonb.Value {
	if v.Kind() != jsonb.Number && !isString(v) {
		return c.wrongKind(sqlstate.NonNumericItem, s, "a number or a string", v)
	}
	result, ok := convert(v)
	if !ok {
		c.unconvertible(s, v)
	}
	if c.spendOnNumbers(v, result); c.err != nil {
		return jsonb.Value{}
	}
	return result
}

func (c *Cursor) unconvertible(s *step, v jsonb.Value) jsonb.Value {
	return c.fail(sqlstate.NonNumericItem, func() string { return fmt.Sprintf("%s cannot convert %s", s, describe(v)) })
}

// toDouble checks a number's range but keeps its digits, as PostgreSQL does.
func toDouble(v jsonb.Value) (jsonb.Value, bool) {
	if v.Kind() == jsonb.Number {
		_, err := numeric.ParseFloat(v.NumberText(), 64)
		return v, err == nil
	}
	f, err := numeric.ParseFloat(v.Text(), 64)
	if err == nil {
		v, err = numeric.FromFloat(f)
	}
	return v, err == nil
}

// toInteger rounds a number, but wants a string to be an integer already.
func toInteger(largest int64) func(jsonb.Value) (jsonb.Value, bool) {
	return func(v jsonb.Value) (jsonb.Value, bool) {
		if v.Kind() == jsonb.Number {
			v, _ = numeric.Round(v, 0)
		} else {
			v, _ = numeric.ParseInteger(v.Text())
		}
		n, ok := v.Int64()
		return v, ok && -largest-1 <= n && n <= largest
	}
}

func toNumber(v jsonb.Value) (jsonb.Value, bool) {
	if v.Kind() == jsonb.Number {
		return v, true
	}
	v, err := numeric.ParseDecimal(v.Text())
	return v, err == nil
}

func methodDecimal(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
	number := c.convert(s, v, toNumber)
	if c.err != nil || len(s.call.numbers) == 0 {
		return number
	}
	var precisionAndScale [2]int
	for i, n := range s.call.numbers {
		if n != int64(int32(n)) {
			return c.fail(sqlstate.NonNumericItem, func() string { return s.String() + " has an argument that does not fit 32 bits" })
		}
		precisionAndScale[i] = int(n)
	}
	precision, scale := precisionAndScale[0], precisionAndScale[1]
	if err := numeric.CheckPrecision(precision, scale); err != nil {
		return c.raise(fmt.Errorf("%s: %w", s, err))
	}
	fitted, err := numeric.Fit(number, precision, scale)
	if err != nil {
		return c.unconvertible(s, v)
	}
	c.spendOnNumbers(fitted)
	return fitted
}

func methodBoolean(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
	switch {
	case v.Kind() == jsonb.Bool:
		return v
	case v.Kind() == jsonb.Number:
		canonical, _ := numeric.Canonical(v)
		if n, ok := canonical.Int64(); ok && n == int64(int32(n)) {
			return jsonb.NewBool(n != 0)
		}
		if c.spendOnNumbers(v); c.err != nil {
			return jsonb.Value{}
		}
	case isString(v):
		if b, err := numeric.ParseBool(v.Text()); err == nil {
			return jsonb.NewBool(b)
		}
	default:
		return c.wrongKind(sqlstate.NonNumericItem, s, "a boolean, a number or a string", v)
	}
	return c.unconvertible(s, v)
}

func methodString(c *Cursor, s *step, v jsonb.Value, _ int) jsonb.Value {
	switch v.Kind() {
	case jsonb.String:
		return jsonb.NewString(v.Text()) // a date or a time loses its label
	case jsonb.Number:
		c.spendOnNumbers(v)
		return jsonb.NewString(c.failOn(numeric.Canonical(v)).NumberText())
	case jsonb.Bool:
		return jsonb.NewString(v.String())
	}
	return c.wrongKind(sqlstate.NonNumericItem, s, "a boolean, a number, a string or a date", v)
}
