// Package casts has the passes that convert values between types: the casts that the user wrote, and those that
// PostgreSQL makes implicitly. Other passes call [To] and [ToJSON] when they need a conversion of their own.
//
//	x::int4
//	CAST(jsonb_cast(x, 'INT, dialect=postgres') AS INTEGER)
//
// There are two ways to cast. With the rule StrictTypes, each pair of types has its own function, found among the
// overloads of "::". Otherwise most casts call jsonb_cast, which takes the type as text. Indexes store these calls, so
// what is printed for a cast can change only if package indexmatch still recognizes the old text.
package casts
