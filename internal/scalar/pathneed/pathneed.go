// Package pathneed says what a document must hold for a SQL/JSON path to succeed on it.
//
//	need := pathneed.ToExist(path) // for $.a ? (@.b == 1), the value 1 at the keys a and b
//
// Only package jsonpath can see inside a path, and this is no part of its public API. So it supplies the functions here.
package pathneed

import "github.com/sqlite-jsonb/sqlite-jsonb/jsonb"

// Need is met by every document on which the path succeeds, and perhaps by others. The zero Need is met by all.
type Need struct {
	// Keys lead to a member that must be there, through any arrays on the way.
	Keys []string
	// Value, if it exists, is a scalar that must be found at Keys.
	Value jsonb.Value
	// Each of All must be met too, and one of Any if there are some.
	All, Any []Need
}

// ToExist is the need of a *jsonpath.Path to have an item.
var ToExist func(path any) Need

// ToMatch is its need to be true.
var ToMatch func(path any) Need
