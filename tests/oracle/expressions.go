package main

import (
	"regexp"
	"strings"
)

// This file makes expressions of a wanted type from the forms in forms.go.

// typed generates for the dialect postgres18.
type typed struct {
	*chooser
	// aliases are those of the table v that an expression may read.
	aliases []string
	// parts are the expressions made so far, inner ones first.
	parts []string
}

// valueTypes are the types of the columns of v, which are named after them.
var valueTypes = strings.Fields(`int text numeric bool float8 jsonb int[] text[] timestamptz date interval
	bigint smallint real uuid json timestamp time numeric[] date[] jsonb[]`)

func columnOf(t string) string { return "c_" + strings.ReplaceAll(t, "[]", "s") }

// hole is a place in a form. T and T[] stand for one type throughout it, and K for one that can be a key.
var hole = regexp.MustCompile(`‹([^›]+)›`)

func (g *typed) anyType() string { return g.of(valueTypes...) }

// keyType picks one that has an order, which json lacks.
func (g *typed) keyType() string {
	t := g.anyType()
	if t == "json" {
		return "jsonb"
	}
	return t
}

func (g *typed) elementType() string { return g.of("int", "text", "numeric", "date", "jsonb") }

func (g *typed) leaf(t string) string {
	switch {
	case len(g.aliases) > 0 && !g.oneIn(2):
		return g.of(g.aliases...) + "." + columnOf(t)
	case g.oneIn(16):
		return "NULL::" + t
	}
	return g.constant(t)
}

func (g *typed) constant(t string) string {
	text := g.word(constants[t])
	isBare := t == "int" || t == "numeric" && strings.ContainsAny(text, ".")
	if isBare && !g.oneIn(4) {
		return "(" + text + ")"
	}
	return quote(text) + "::" + t
}

func (g *typed) expr(t string, depth int) string {
	if depth == 0 || g.below(6) == 0 {
		return g.leaf(t)
	}
	choices := forms[t]
	element, isArray := strings.CutSuffix(t, "[]")
	switch {
	case isArray && (choices == nil || !g.oneIn(4)):
		choices = forms["T[]"]
	case g.oneIn(6) && t != "json":
		choices, element = forms["T"], t
	case !isArray:
		element = g.elementType()
	}
	form := g.of(choices...)
	if strings.Contains(form, "T[]") && constants[element+"[]"] == "" {
		return g.leaf(t)
	}
	e := "(" + g.fill(form, element, depth-1) + ")"
	if strings.HasPrefix(form, "CASE ‹K›") && strings.Contains(e, "JSON_SERIALIZE") {
		return g.leaf(t) // it can crash PostgreSQL, as the manual says
	}
	g.parts = append(g.parts, e)
	return e
}

// fill puts an expression in each hole of a form. Other holes hold a list of words, or the name of one.
func (g *typed) fill(form, generic string, depth int) string {
	key := ""
	return hole.ReplaceAllStringFunc(form, func(match string) string {
		name := hole.FindStringSubmatch(match)[1]
		name, isString := strings.CutPrefix(name, "'")
		switch name {
		case "type":
			return generic
		case "T", "T[]":
			name = generic + name[1:]
		case "K":
			if key == "" {
				key = g.keyType()
			}
			name = key
		case "any":
			name = g.anyType()
		case "number":
			name = g.of("int", "numeric", "float8", "bigint", "smallint", "real")
		}
		switch {
		case isString:
			return quote(g.word(constants[name]))
		case constants[name] != "":
			return g.expr(name, depth)
		case words[name] != "":
			return g.word(words[name])
		}
		return g.word(name)
	})
}
