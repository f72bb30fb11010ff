package main

import (
	"fmt"
	"strconv"
)

type tableMaker struct {
	*chooser
	columns int
}

func tableCase(c *chooser) testCase {
	doc, m := c.document(3), &tableMaker{chooser: c}
	path, item := m.rowPath(doc)
	const passing = `PASSING 2 AS n, 'a' AS s, jsonb '[1, 2.5, "ab"]' AS list, '{"a": 1}' FORMAT JSON AS o`
	return testCase{sql: fmt.Sprintf("SELECT * FROM JSON_TABLE(%s, %s %s %s%s) AS t%s",
		doc.marked(), path, passing, m.columnsClause(item, 2), c.maybe(6, " EMPTY ON ERROR", " ERROR ON ERROR"), c.maybe(10, "(x)"))}
}

// rowPath also returns an item that the path is likely to find.
func (m *tableMaker) rowPath(at *node) (string, *node) {
	path := "$"
	for range m.below(3) {
		if len(at.children) == 0 {
			break
		}
		index := m.below(len(at.children))
		if at.keys == nil {
			path += m.of("[*]", "[*]", "[0 to 1]")
		} else {
			path += m.of(".*", "."+strconv.Quote(at.keys[index]))
		}
		at = at.children[index]
	}
	return quote(m.maybe(5, "strict ") + path + m.maybe(6, "[*]", " ? (@ != $n)", ".a")), at
}

func (m *tableMaker) columnsClause(item *node, depth int) string {
	hasOrdinality := false
	return "COLUMNS (" + m.some(4, ", ", func() string {
		m.columns++
		name := "c" + strconv.Itoa(m.columns)
		switch kind := m.below(8); {
		case kind == 5 && !hasOrdinality:
			hasOrdinality = true
			return name + " FOR ORDINALITY"
		case kind >= 6 && depth > 0:
			path, child := m.rowPath(item)
			return m.of("NESTED PATH ", "NESTED ") + path + m.maybe(4, " AS p"+name) + " " + m.columnsClause(child, depth-1)
		}
		return name + " " + m.column(item)
	}) + ")"
}

func (m *tableMaker) column(item *node) string {
	path, _ := m.rowPath(item)
	if m.oneIn(8) {
		path = quote(pathMaker{chooser: m.chooser, root: item}.value(1))
	}
	behaviors := func(choices ...string) (clauses string) {
		for _, event := range []string{" ON EMPTY", " ON ERROR"} {
			if m.oneIn(4) {
				clauses += " " + m.of(append(choices, "NULL", m.of("NULL", "ERROR"))...) + event
			}
		}
		return clauses
	}
	switch m.below(6) {
	case 3:
		return m.word("boolean|int|text|jsonb") + " EXISTS PATH " + path + m.maybe(2, " TRUE ON ERROR", " UNKNOWN ON ERROR", " ERROR ON ERROR")
	case 4:
		return m.word("jsonb|json|text FORMAT JSON") + " PATH " + path +
			m.maybe(2, " WITH WRAPPER", " WITH CONDITIONAL ARRAY WRAPPER", " WITHOUT WRAPPER", " OMIT QUOTES", " KEEP QUOTES ON SCALAR STRING") +
			behaviors("EMPTY ARRAY", "EMPTY OBJECT", `DEFAULT '"d"'`)
	case 5:
		return m.word("date|time|timestamp|timestamp(0)|timestamptz|timetz|uuid") + " PATH " + path + m.maybe(4, " NULL ON ERROR")
	}
	return m.word("text|int|smallint|bigint|numeric|numeric(5,1)|real|double precision|boolean|char(3)|varchar(2)") +
		" PATH " + path + behaviors("DEFAULT '1'", "DEFAULT '0'")
}
