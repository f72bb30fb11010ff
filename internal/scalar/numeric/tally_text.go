package numeric

import (
	"strconv"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// String is the stored form of a tally of a [Sum]: the sum of the finite numbers, and then how many
// there are of each kind and of each scale that occurs. 1.5 and 2.25 are "3.75 0 2 0 0 1:1 2:1".
func (t *Tally) String() string {
	fields := []string{t.sum.String()}
	for _, count := range t.byKind {
		fields = append(fields, strconv.FormatInt(count, 10))
	}
	for scale, count := range t.byScale {
		if count != 0 {
			fields = append(fields, strconv.Itoa(scale)+":"+strconv.FormatInt(count, 10))
		}
	}
	return strings.Join(fields, " ")
}

// ParseTally reads the stored form. The empty text has no numbers.
func ParseTally(text string) (t Tally, err error) {
	fields := strings.Fields(text)
	if len(fields) == 0 {
		return t, nil
	}
	damaged := sqlstate.InvalidText.Errorf("a stored sum is damaged; REFRESH the materialized view")
	if t.sum, err = Parse(fields[0]); err != nil || !t.sum.IsFinite() || len(fields) <= len(t.byKind) {
		return t, damaged
	}
	for i := range t.byKind {
		if t.byKind[i], err = strconv.ParseInt(fields[1+i], 10, 64); err != nil {
			return t, damaged
		}
		t.count += t.byKind[i]
	}
	t.byScale = make([]int64, t.sum.scale+1)
	for _, field := range fields[1+len(t.byKind):] {
		scaleText, count, _ := strings.Cut(field, ":")
		scale, err := strconv.Atoi(scaleText)
		if err != nil || scale < 0 || scale >= len(t.byScale) {
			return t, damaged
		}
		if t.byScale[scale], err = strconv.ParseInt(count, 10, 64); err != nil {
			return t, damaged
		}
	}
	return t, nil
}
