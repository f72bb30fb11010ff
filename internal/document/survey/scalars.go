package survey

import (
	"regexp"
	"unicode/utf8"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/numeric"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const (
	exampleLength = 40
	anyDate       = date | timestamp | timestampTZ

	// MaxShortInteger is the greatest integer up to which a double holds them all.
	MaxShortInteger = 1 << 53
)

func (s *Survey) addScalar(n *Node, v jsonb.Value) {
	if v.Kind() != jsonb.Null && (n.Example == "" || n.Example == `""`) {
		n.Example = v.String()
		if utf8.RuneCountInString(n.Example) > exampleLength {
			n.Example = string([]rune(n.Example[:min(len(n.Example), utf8.UTFMax*exampleLength)])[:exampleLength-1]) + "…"
		}
	}
	switch {
	case v.Kind() == jsonb.Number:
		n.misfits |= numberMisfits(v)
	case v.Kind() == jsonb.String && n.misfits&anyDate != anyDate:
		n.misfits |= anyDate &^ dateForm(v.TextIn(&s.scratch))
	}
}

func numberMisfits(v jsonb.Value) (misfits Fit) {
	integer, isInteger := v.Int64()
	switch {
	case !isInteger:
		misfits = Integer
	case -MaxShortInteger <= integer && integer <= MaxShortInteger:
		return 0
	default:
		misfits = ShortInteger
	}
	if f, fits := v.Float64(); fits || numeric.IsReal(v.NumberText(), f) {
		return misfits
	}
	misfits |= Real
	if !isInteger {
		misfits |= IntegerOrReal
	}
	if numeric.Digits(v) > numeric.MaxScale {
		misfits |= decimal
	}
	return misfits
}

var isoPattern = regexp.MustCompile(`^\d{4}-\d\d-\d\d([T ]\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:?\d\d)?)?$`)

// dateForm returns the form of text if it is a date in ISO form that loses nothing as one.
func dateForm(text string) Fit {
	match := isoPattern.FindStringSubmatch(text)
	if match == nil {
		return 0
	}
	form, kind := timestampTZ, datetime.TimestampTZ
	if match[1] == "" {
		form, kind = date, datetime.Date
	} else if match[2] == "" {
		form, kind = timestamp, datetime.Timestamp
	}
	if _, exact, err := datetime.Parse(text, kind, datetime.MaxPrecision); err != nil || !exact {
		return 0
	}
	return form
}
