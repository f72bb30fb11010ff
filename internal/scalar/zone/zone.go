// Package zone finds time zones by the names that PostgreSQL's AT TIME ZONE takes.
//
//	paris, err := zone.Named("europe/paris")
//
// An offset is read as POSIX has it: both UTC+3 and +3 are three hours west of Greenwich.
package zone

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // so that time zones work on a machine that has no list of them

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/excerpt"
	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

var abbreviations = func() map[string]*time.Location {
	zones := map[string]*time.Location{}
	for minutes, names := range byOffset {
		for name := range strings.FieldsSeq(names) {
			zones[name] = time.FixedZone(name, minutes*60)
		}
	}
	return zones
}()

// Abbreviated returns the zone that a word in lower case such as pst stands for. It is nil if there is none.
func Abbreviated(word string) (*time.Location, error) {
	zone := abbreviations[word]
	if zone == nil && slices.Contains(unsteady, word) {
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"the abbreviation %s is not supported, as its offset has changed; use a name such as Europe/Moscow",
			strings.ToUpper(word))
	}
	return zone, nil
}

// Named returns a zone by its abbreviation, its name in the IANA database or its offset, in any case.
func Named(name string) (*time.Location, error) {
	lower := strings.ToLower(name)
	zone, err := Abbreviated(lower)
	if zone != nil || err != nil {
		return zone, err
	}
	if zone := load(lower); zone != nil {
		return zone, nil
	}
	return fromOffset(name)
}

// loaded holds only zones that exist, so it stays small.
var loaded sync.Map

var (
	namePattern = regexp.MustCompile(`^[a-z][a-z0-9_+-]{0,20}(/[a-z0-9_+-]{1,20}){0,2}$`)
	wordPattern = regexp.MustCompile(`[a-z]+`)

	// irregular are the words of the IANA's names that are not just capitalized.
	irregular = strings.Fields(`ACT BajaNorte BajaSur CDT CHAT CST ComodRivadavia DeNoronha DumontDUrville EDT EST
		EasterIsland GB GMT IN LHI MDT MST McMurdo NSW NZ PDT PRC PST ROC ROK SU UCT US UTC au es of`)
)

func load(lower string) *time.Location {
	if zone, found := loaded.Load(lower); found {
		return zone.(*time.Location)
	}
	// Local is Go's word for the machine's zone, and a file system that ignores case would find Localtime.
	if !namePattern.MatchString(lower) || strings.HasPrefix(lower, "local") {
		return nil
	}
	zone, err := time.LoadLocation(wordPattern.ReplaceAllStringFunc(lower, respell))
	if err != nil {
		return nil
	}
	loaded.Store(strings.Clone(lower), zone)
	return zone
}

func respell(word string) string {
	for _, spelling := range irregular {
		if strings.EqualFold(word, spelling) {
			return spelling
		}
	}
	return strings.ToUpper(word[:1]) + word[1:]
}

// The groups are the sign, the hours, minutes and seconds, and the name and rules of summer time.
var offsetPattern = regexp.MustCompile(`^(?:<[^>]*>|[^\d,+<-]*)([+-]?)(\d+)(?::(\d+)(?::(\d+))?)?([^\d,:+-].*)?$`)

func fromOffset(name string) (*time.Location, error) {
	unknown := func() error {
		return sqlstate.InvalidParameter.Errorf(
			"there is no time zone %s; use a name such as Europe/Paris or UTC", excerpt.Quoted(name))
	}
	match := offsetPattern.FindStringSubmatch(name)
	if match == nil {
		return nil, unknown()
	}
	seconds := 0
	for i, most := range []int{7*24 - 1, 59, 60} {
		n, err := strconv.Atoi("0" + match[2+i])
		if err != nil || n > most {
			return nil, unknown()
		}
		seconds = seconds*60 + n
	}
	if match[5] != "" {
		return nil, sqlstate.FeatureNotSupported.Errorf(
			"POSIX rules for summer time, as in %s, are not supported; use a name such as Europe/Paris",
			excerpt.Quoted(name))
	}
	if match[1] != "-" {
		seconds = -seconds
	}
	return time.FixedZone("", seconds), nil
}

// FixedOffset returns a zone's seconds east of UTC, if they never change.
func FixedOffset(zone *time.Location) (offset int, isFixed bool) {
	moment := time.Unix(0, 0).In(zone)
	_, offset = moment.Zone()
	start, end := moment.ZoneBounds()
	return offset, start.IsZero() && end.IsZero()
}
