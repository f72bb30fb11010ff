package datetime

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // so that time zones work on a machine that has no list of them
)

// abbreviations holds the common ones, in minutes east of UTC, as PostgreSQL's default set has them.
var abbreviations = map[string]int{
	"Z": 0, "ZULU": 0, "UT": 0, "UTC": 0, "UCT": 0, "GMT": 0, "WET": 0,
	"BST": 60, "CET": 60, "MET": 60, "WAT": 60, "CEST": 120, "MEST": 120, "EET": 120, "SAST": 120,
	"EEST": 180, "EAT": 180, "PKT": 300, "ICT": 420, "HKT": 480, "AWST": 480, "JST": 540, "KST": 540,
	"ACST": 570, "AEST": 600, "ACDT": 630, "AEDT": 660, "NZST": 720, "NZDT": 780,
	"NDT": -150, "ADT": -180, "BRT": -180, "NST": -210, "AST": -240, "EDT": -240, "EST": -300, "CDT": -300,
	"CST": -360, "MDT": -360, "MST": -420, "PDT": -420, "PST": -480, "AKDT": -480, "AKST": -540, "HST": -600,
}

const (
	longestAbbreviation = 4
	maxOffsetHours      = 15
)

// cutAbbreviation reads the longest abbreviation that text starts with.
func cutAbbreviation(text string) (offset int, rest string, found bool) {
	for size := min(len(text), longestAbbreviation); size > 0; size-- {
		if minutes, found := abbreviations[strings.ToUpper(text[:size])]; found {
			return minutes * 60, text[size:], true
		}
	}
	return 0, text, false
}

var offsetPattern = regexp.MustCompile(`^([+-]) ?(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?$`)

// parseOffset reads an ISO 8601 offset or an abbreviation.
func parseOffset(text string) (offset int, ok bool) {
	if offset, rest, found := cutAbbreviation(text); found && rest == "" {
		return offset, true
	}
	match := offsetPattern.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	for _, part := range match[2:] {
		n, _ := strconv.Atoi(part) // a missing part is 0
		offset = offset*60 + n
	}
	if ok = offset/3600 <= maxOffsetHours; match[1] == "-" {
		offset = -offset
	}
	return offset, ok
}

// LoadZone finds a zone by its name in the IANA database, or by an offset east of UTC such as +05:30.
func LoadZone(name string) (*time.Location, bool) {
	name = strings.Clone(name)
	if zone, err := time.LoadLocation(name); err == nil && name != "" && name != "Local" {
		return zone, true
	}
	offset, ok := parseOffset(name)
	return time.FixedZone(strings.ToUpper(name), offset), ok
}
