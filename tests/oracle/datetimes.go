package main

import (
	"fmt"
	"slices"
	"strings"
)

func (c *chooser) isoText() string {
	date := c.word("2024-03-10|2024-11-03|2024-02-29|2023-02-29|1999-12-31|1900-1-2|0001-01-01|12345-06-07")
	clock := c.word("01:30:00|02:30:00|00:00:00|23:59:59|7:5:3|24:00:00") + c.maybe(3, ".5", ".123456", ".9999995", ".995", ".050")
	zone := c.maybe(2, "Z", "+00", "-05", "+05:30", " -03:30", " EST", "+1", "+16", "+0530")
	return c.of(date, clock+zone, date+" "+clock+zone, date+"T"+clock+zone)
}

// templateFields has, after each field, text that it might meet.
var templateFields = []string{
	"YYYY|2024|1999|0005|-44", "MM|02|12|3|13", "DD|29|01|7|31", "HH24|13|00|24", "MI|07|59|60", "SS|30|5",
	"YY|24|87", "YYY|024|600", "Y|4", "Y,YYY|2,024", "Mon|Feb|DEC|x", "Month|February|may", "RM|IV|xii", "DDD|060|365", "DDth|2nd",
	"HH|01|12|13", "HH12|09", "AM|PM|am", "P.M.|p.m.", "MS|5|123", "US|12|123456", "FF2|12|126", "SSSS|3661", "BC|BC|ad", "CC|21|20",
	"TZH|+05|-3|07", "TZM|30", "TZ|UTC|+02:30|pst", "OF|-08|+05:45", "Day|Monday", "Dy|tue", "D|3", "Q|2", "W|2", "WW|10", "J|2460000",
	"IYYY|2021", "IW|53|01", "ID|7|1", "IDDD|370|008", "FMDD|5", `"at"|at|to`,
}

func (c *chooser) templated() (text, template string) {
	fields := []int{0, 1, 2, 3, 4, 5}[3*c.below(2):]
	fields = fields[:1+c.below(len(fields))]
	for range c.below(3) {
		fields = slices.Insert(fields, c.below(len(fields)+1), c.below(len(templateFields)))
	}
	for i, field := range fields {
		words := strings.Split(templateFields[field], "|")
		if i > 0 {
			separator := c.word("-| |:|/|.|")
			text, template = text+separator, template+separator
		}
		text, template = text+c.of(words[1:]...), template+words[0]
	}
	return text + c.maybe(20, " ", "x"), template + c.maybe(40, "_", " ")
}

func datetimeCase(c *chooser) testCase {
	method := func() string {
		return "." + c.word("datetime()|datetime()|date()|time()|time(2)|time_tz()|time_tz(0)|timestamp()|timestamp(1)|timestamp_tz()|timestamp_tz(2)")
	}
	text, path := c.isoText(), "$"+method()+c.maybe(4, ".type()", ".string()")
	switch c.below(3) {
	case 1:
		path = fmt.Sprintf("$%s %s %q%s", method(), c.word("<|==|>="), c.isoText(), method())
	case 2:
		var template string
		text, template = c.templated()
		path = fmt.Sprintf("$.datetime(%q)", template)
	}
	// Without _tz, PostgreSQL's .time_tz() still looks at the session's zone, and ours does not.
	suffix, zone := "", ""
	if !c.oneIn(3) {
		suffix, zone = "_tz", c.word("UTC|America/New_York|Asia/Kolkata|Australia/Sydney")
	}
	call := fmt.Sprintf("jsonb_path_query%s(<<%q>>, %s, '{}', %s)", suffix, text, quote(path), c.of("false", "false", "true"))
	return testCase{sql: "SELECT " + call, zone: zone}
}
