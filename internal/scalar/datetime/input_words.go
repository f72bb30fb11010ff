package datetime

import (
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/timetoken"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/scalar/zone"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file reads the zones and the words of a text.

func (in *input) numericOffset(text string) {
	var problem *problem
	in.offset, problem = readOffset(text)
	in.fail(problem)
	in.give(gaveZone)
}

// readOffset reads +5, +0530, +05:30 or +05:30:15 as seconds east of UTC.
func readOffset(text string) (offset int, _ *problem) {
	var parts [3]int
	rest := text
	for i := 0; i < len(parts) && (i == 0 || strings.HasPrefix(rest, ":")); i++ {
		end := timetoken.Span(rest, 1, timetoken.Digits)
		parts[i], rest = atoi(rest[1:end]), rest[end:]
	}
	if rest == "" && len(text) > len("+00") && !strings.Contains(text, ":") {
		parts[0], parts[1] = parts[0]/100, parts[0]%100
	}
	switch {
	case parts[0] > maxOffsetHours || parts[1] > 59 || parts[2] > 59:
		return 0, badOffset
	case rest != "":
		return 0, unrecognized
	}
	offset = parts[0]*3600 + parts[1]*60 + parts[2]
	if text[0] == '-' {
		return -offset, nil
	}
	return offset, nil
}

// namedZone takes a plain word that names no zone for a mistake in the text, as PostgreSQL does.
func (in *input) namedZone(name string, isWord bool) {
	var err error
	in.zone, err = zone.Named(name)
	if err != nil {
		in.fail(unrecognized)
	}
	if !isWord || sqlstate.Of(err) == sqlstate.FeatureNotSupported {
		in.zoneErr = err
	}
	in.give(gaveZone)
}

func (in *input) word(word string) {
	switch word {
	case "at", "on":
	case "am", "pm":
		in.meridiem = word
		in.give(gaveMeridiem)
	case "ad", "bc":
		in.era = word
		in.give(gaveEra)
	case "t":
		in.afterT = true
		if in.kind.hasDate() && !in.has(gaveDate) {
			in.fail(unrecognized)
		}
	case "infinity", "+infinity", "-infinity":
		in.fail(infinite)
	case "now", "today", "tomorrow", "yesterday":
		in.fail(relative)
	case "epoch", "allballs", "dst", "j", "jd", "julian":
		in.fail(rareForm)
	default:
		in.name(word)
	}
}

func (in *input) name(word string) {
	switch month := timetoken.MonthNamed(word); {
	case !timetoken.IsKeyword(word):
		in.namedZone(word, true)
	case !in.kind.hasDate():
		in.fail(unrecognized)
	case timetoken.IsWeekday(word):
		in.give(gaveWeekday)
	case month == 0:
		in.fail(unrecognized)
	case in.given&(gaveMonth|gaveDay) == gaveMonth && !in.namedMonth && 1 <= in.month && in.month <= 31:
		// In 31 Jan 2024, the number that was taken for the month turns out to be the day.
		in.month, in.dayOfMonth, in.namedMonth = month, in.month, true
		in.give(gaveDay)
	default:
		in.month, in.namedMonth = month, true
		in.give(gaveMonth)
	}
}
