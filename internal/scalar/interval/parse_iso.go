package interval

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// isoHalf is the part of an ISO 8601 duration before its T, or the part after.
type isoHalf struct {
	// The three fields of the alternative form come first.
	designators string
	units       []timetoken.Unit
	separator   string
	// packed is how many digits the alternative form has when it goes without separators.
	packed int
}

var (
	isoDate = isoHalf{"YMDW", []timetoken.Unit{timetoken.Year, timetoken.Month, timetoken.Day, timetoken.Week}, "-", 8}
	isoTime = isoHalf{"HMS", []timetoken.Unit{timetoken.Hour, timetoken.Minute, timetoken.Second}, ":", 6}

	isoNumber = regexp.MustCompile(`^-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`)
)

// readISO reads what follows the P of P1Y2M3DT4H5M6S, P0001-02-03T04:05:06 or P00010203T040506.
func (t *tally) readISO(text string) error {
	if text == "" {
		return ErrMalformed
	}
	date, clock, _ := strings.Cut(text, "T")
	if strings.Contains(clock, "T") {
		return sqlstate.FeatureNotSupported.Errorf("an ISO 8601 interval with a second T is not supported")
	}
	if err := t.readHalf(isoDate, date); err != nil {
		return err
	}
	return t.readHalf(isoTime, clock)
}

func (t *tally) readHalf(half isoHalf, text string) error {
	if text == "" || strings.ContainsAny(text, half.designators) {
		return t.readDesignated(half, text)
	}
	return t.readAlternative(half, text)
}

func cutISONumber(text string) (count int64, fraction float64, rest string, _ error) {
	digits := isoNumber.FindString(text)
	number, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return 0, 0, "", ErrMalformed
	}
	if math.Abs(number) > 1e15 {
		return 0, 0, "", ErrTooLarge
	}
	whole, fraction := math.Modf(number)
	return int64(whole), fraction, text[len(digits):], nil
}

func (t *tally) readDesignated(half isoHalf, text string) error {
	for text != "" {
		count, fraction, rest, err := cutISONumber(text)
		if err != nil {
			return err
		}
		if rest == "" || !strings.Contains(half.designators, rest[:1]) {
			return ErrMalformed
		}
		t.addUnits(half.units[strings.Index(half.designators, rest[:1])], count, fraction)
		text = rest[1:]
	}
	return nil
}

func (t *tally) readAlternative(half isoHalf, text string) error {
	isPackable := timetoken.Span(strings.TrimPrefix(text, "-"), 0, timetoken.Digits) == half.packed
	for i, unit := range half.units[:3] {
		count, fraction, rest, err := cutISONumber(text)
		if err != nil {
			return err
		}
		if i == 0 && rest == "" && isPackable {
			t.addPacked(half, count, fraction)
			return nil
		}
		t.addUnits(unit, count, fraction)
		if rest == "" {
			return nil
		}
		var separated bool
		text, separated = strings.CutPrefix(rest, half.separator)
		if !separated {
			break
		}
	}
	return ErrMalformed
}

func (t *tally) addPacked(half isoHalf, digits int64, fraction float64) {
	for i, count := range [...]int64{digits / 10000, digits / 100 % 100, digits % 100} {
		t.addUnits(half.units[i], count, 0)
	}
	if half.units[2] == timetoken.Day {
		t.addDays(fraction)
	} else {
		t.addMicros(fraction) // PostgreSQL takes it for a fraction of a microsecond
	}
}
