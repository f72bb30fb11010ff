package datetime

import "strings"

// readPlain is a shortcut through [Input] for what is stored, and for ISO 8601 as JSON usually has it.
// It turns down anything in doubt.
func readPlain(text string, kind Kind) (v Value, ok bool) {
	if kind.hasDate() {
		if !StartsWithDate(text) {
			return v, false
		}
		year, month, dayOfMonth := pair(text)*100+pair(text[2:]), pair(text[5:]), pair(text[8:])
		isCertain := 1 <= month && month <= 12 && 1 <= dayOfMonth && dayOfMonth <= 28
		if year == 0 || !isCertain && !isDate(year, month, dayOfMonth) {
			return v, false
		}
		v.days, text = daysOf(year, month, dayOfMonth), text[len("0000-00-00"):]
		if text == "" || text[0] != ' ' && text[0] != 'T' {
			return v, text == ""
		}
		text = text[1:]
	}
	if !hasShape(text, "00:00:00") || pair(text) > 23 || pair(text[3:]) > 59 || pair(text[6:]) > 59 {
		return v, false
	}
	v.micros = int64(pair(text)*3600+pair(text[3:])*60+pair(text[6:])) * second
	text, hasFraction := strings.CutPrefix(text[len("00:00:00"):], ".")
	for unit := int64(second / 10); hasFraction && unit > 0 && hasShape(text, "0"); unit /= 10 {
		v.micros, text = v.micros+unit*int64(text[0]-'0'), text[1:]
	}
	if text == "" || text == "Z" || text == "+00:00" {
		return v, true
	}
	if !hasShape(text, "+00") && !hasShape(text, "-00") {
		return v, false
	}
	offset, problem := readOffset(text)
	v.offset = offset
	return v, problem == nil
}

// hasShape reports whether text starts like shape, in which 0 is any digit.
func hasShape(text, shape string) bool {
	if len(text) < len(shape) {
		return false
	}
	for i := range len(shape) {
		if text[i] != shape[i] && (shape[i] != '0' || !isDigit(text[i])) {
			return false
		}
	}
	return true
}

func pair(digits string) int { return int(digits[0]-'0')*10 + int(digits[1]-'0') }

// StartsWithDate reports whether text starts like 2024-01-31.
func StartsWithDate(text string) bool { return hasShape(text, "0000-00-00") }
