package vtab

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// pg_generate_series(start, stop[, step[, zone]]) is PostgreSQL's generate_series.
//
//	SELECT value FROM pg_generate_series(1, 2, '0.5');                           -- 1, 1.5, 2.0
//	SELECT value FROM pg_generate_series('2024-01-31', '2024-03-01', '1 month');  -- January 31, February 29
//
// The start says what the series is of: numbers, timestamps, or if it has a zone or is a date, timestamps with a zone.
var series = tableFunction{
	signature: signature{Name: "pg_generate_series", Args: []string{"start", "stop", "step", "zone"}, Optional: 2},
	Columns:   []column{{Name: "value"}},
	Rows:      func(c *call) rows { return &seriesRows{call: c} },
}

var errZeroStep = sqlstate.InvalidParameter.Errorf("the step cannot be zero")

// sequence sets a cell to its next value, if it has one.
type sequence interface {
	next(texts *bridge.Texts, cell *bridge.Value) (bool, error)
}

type seriesRows struct {
	*call
	values   sequence
	integers integerSeries
}

func (r *seriesRows) start(args []bridge.Value) (width int, err error) {
	r.values, r.integers = &r.integers, integerSeries{ended: true}
	switch {
	case anyNull(args):
	case allIntegers(args) && len(args) <= 3:
		err = r.integers.start(args)
	case len(args) == 2 || len(args) == 3 && !isTime(&args[0]):
		r.values, err = newDecimalSeries(args)
	default:
		r.values, err = newTimeSeries(args)
	}
	return 1, err
}

func (r *seriesRows) next(texts *bridge.Texts, row []bridge.Value) (bool, error) {
	return r.values.next(texts, &row[0])
}

func (r *seriesRows) nextMany(texts *bridge.Texts, cells []bridge.Value) (count int, more bool) {
	const width = 2
	for ; len(cells) >= width && !texts.Full(); cells, count = cells[width:], count+1 {
		more, r.failure = r.values.next(texts, &cells[1])
		if !more || r.failure != nil {
			return count, false
		}
		r.number(&cells[0])
	}
	return count, true
}

func allIntegers(args []bridge.Value) bool {
	for i := range args {
		if args[i].Kind() != bridge.Integer {
			return false
		}
	}
	return true
}

func isTime(arg *bridge.Value) bool {
	_, err := numeric.ParseFloat(textOf(arg), 64)
	return sqlstate.Of(err) == sqlstate.InvalidText
}

type integerSeries struct {
	value, step int64
	left        uint64 // values after this one; counting them spares any test for overflow
	ended       bool
}

func (s *integerSeries) start(args []bridge.Value) error {
	first, last, step := args[0].Int(), args[1].Int(), int64(1)
	if len(args) > 2 {
		step = args[2].Int()
	}
	switch {
	case step == 0:
		return errZeroStep
	case step > 0:
		*s = integerSeries{first, step, uint64(last-first) / uint64(step), last < first}
	default:
		*s = integerSeries{first, step, uint64(first-last) / uint64(-step), last > first}
	}
	return nil
}

func (s *integerSeries) next(_ *bridge.Texts, cell *bridge.Value) (bool, error) {
	if s.ended {
		return false, nil
	}
	cell.SetInt(s.value)
	s.value, s.left, s.ended = s.value+s.step, s.left-1, s.left == 0
	return true, nil
}

type decimalSeries struct {
	value, stop, step jsonb.Value
	direction         int
}

func newDecimalSeries(args []bridge.Value) (sequence, error) {
	numbers := [3]jsonb.Value{2: jsonb.NewInt(1)}
	for i := range args {
		var err error
		numbers[i], err = finiteNumber(textOf(&args[i]))
		if err != nil {
			return nil, err
		}
	}
	s := &decimalSeries{numbers[0], numbers[1], numbers[2], jsonb.CompareNumbers(numbers[2], jsonb.NewInt(0))}
	if s.direction == 0 {
		return nil, errZeroStep
	}
	return s, nil
}

func finiteNumber(text string) (jsonb.Value, error) {
	f, err := numeric.ParseFloat(text, 64)
	if err == nil && (math.IsInf(f, 0) || math.IsNaN(f)) {
		return jsonb.Value{}, sqlstate.InvalidParameter.Errorf("a series cannot start, stop or step with %s", text)
	}
	return numeric.ParseDecimal(text)
}

func (s *decimalSeries) next(texts *bridge.Texts, cell *bridge.Value) (found bool, err error) {
	if jsonb.CompareNumbers(s.value, s.stop) == s.direction {
		return false, nil
	}
	digits := s.value.NumberText()
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
		cell.SetInt(n)
	} else {
		texts.Set(cell, digits, 0)
	}
	s.value, err = numeric.Add(s.value, s.step)
	return true, err
}

// timeSeries adds its step to the last value, so a month after February 29 is March 29 wherever it began.
type timeSeries struct {
	value, stop datetime.Value
	step        interval.Value
	zone        *time.Location
	direction   int
	text        []byte
}

func newTimeSeries(args []bridge.Value) (sequence, error) {
	s := &timeSeries{zone: time.UTC}
	kind := datetime.TimestampTZ
	var startErr, stopErr, stepErr, zoneErr error
	if len(args) > 3 {
		s.zone, zoneErr = zone.Named(textOf(&args[3]))
	} else if v, isISO := datetime.Recognize(textOf(&args[0])); isISO && v.Kind == datetime.Timestamp {
		kind = datetime.Timestamp
	}
	s.value, startErr = datetime.Stored(textOf(&args[0]), kind)
	s.stop, stopErr = datetime.Stored(textOf(&args[1]), kind)
	s.step, stepErr = interval.Parse(textOf(&args[2]), interval.Qualifier{})
	if err := cmp.Or(startErr, stopErr, stepErr, zoneErr); err != nil {
		return nil, err
	}
	s.direction = interval.Compare(s.step, interval.Value{})
	if s.direction == 0 {
		return nil, errZeroStep
	}
	return s, nil
}

func (s *timeSeries) next(texts *bridge.Texts, cell *bridge.Value) (found bool, err error) {
	if datetime.Compare(s.value, s.stop, time.UTC) == s.direction {
		return false, nil
	}
	if err := s.value.Storable(); err != nil {
		return false, err
	}
	s.text = s.value.Append(s.text[:0], datetime.AsSQL)
	texts.Set(cell, nocopy.String(s.text), 0)
	s.value, err = s.value.Add(s.step, s.zone)
	return true, err
}
