// Package memberwalk steps through the members of a parsed object, where package jsonb's public API would list them.
//
//	each := memberwalk.Each.(func(jsonb.Value, func(key string, value jsonb.Value)))
//
// Only package jsonb can see inside a value, so it supplies the function. That is why its type cannot be named here.
package memberwalk

// Each visits every member in order, those with a repeated key too.
var Each any
