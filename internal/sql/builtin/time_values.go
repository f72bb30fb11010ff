package builtin

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/datetime"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/interval"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// Dates, times and intervals are text in SQLite, and 04:05:06 could be either of two types.
// So a native function that serves several takes the name of the type as its first argument.

// timeArgument reads argument i as the type that the first argument names.
func timeArgument(c Call, i int) (datetime.Value, error) {
	var kind datetime.Kind
	switch c.Text(0) {
	case "date":
		kind = datetime.Date
	case "time":
		kind = datetime.Time
	case "timetz":
		kind = datetime.TimeTZ
	case "timestamp":
		kind = datetime.Timestamp
	case "timestamptz":
		kind = datetime.TimestampTZ
	default:
		return datetime.Value{}, sqlstate.InvalidParameter.Errorf(
			"%s is not a type of date or time", excerpt.Quoted(c.Text(0)))
	}
	return datetime.Stored(c.Text(i), kind)
}

func isOfIntervals(c Call) bool { return c.Text(0) == "interval" }

func intervalArgument(c Call, i int) (interval.Value, error) {
	return interval.Parse(c.Text(i), interval.Qualifier{})
}

// countArguments reads the arguments from first on as 32-bit integers. Those that were left out stay 0.
func countArguments(c Call, first int, counts []int) (err error) {
	for i := 0; i < len(counts) && err == nil; i++ {
		counts[i], err = optionalArg(c, first+i, 0)
	}
	return err
}

// returnWritten returns text that was appended to the emptied scratch buffer.
func returnWritten(c Call, text []byte) {
	*c.Scratch() = text
	c.ReturnText(nocopy.String(text))
}

func givesTime(compute func(Call) (datetime.Value, error)) func(Call) error {
	return func(c Call) error {
		v, err := compute(c)
		if err != nil {
			return err
		}
		return returnTime(c, v)
	}
}

func returnTime(c Call, v datetime.Value) error {
	if err := v.Storable(); err != nil {
		return err
	}
	returnWritten(c, v.Append((*c.Scratch())[:0], datetime.AsSQL))
	return nil
}

func givesInterval(compute func(Call) (interval.Value, error)) func(Call) error {
	return func(c Call) error {
		v, err := compute(c)
		returnInterval(c, v)
		return err
	}
}

func returnInterval(c Call, v interval.Value) { returnWritten(c, v.Append((*c.Scratch())[:0])) }
