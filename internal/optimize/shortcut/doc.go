// Package shortcut evaluates a whole compiled expression in one call from SQLite.
//
//	program, err := shortcut.Compile(host, `jsonb_get_text(jsonb_get(c1, 'a'), 'b') = ?2`)
//	program.Bind(0, &doc)
//	program.Bind(1, &wanted)
//	result := program.Result(0) // nil if the program gives up
//
// The language is the part of SQLite's expressions that [Takes] accepts. The inputs are c1, c2... for
// columns, and ?1, ?2... for parameters. Package fuse decides which expressions become shortcuts.
//
// # The problem
//
// doc->'a'->>'b' = $1 compiles to nested calls. For each of them SQLite crosses from C into Go, the function
// parses its argument, and prints its result as text for the next one to parse again. That costs more than
// the lookups do. A shortcut crosses once, parses the document once, and passes parts of it along in place.
//
// # The rule
//
// A result is exactly what SQLite would have made of the expression. Where a program cannot be sure of that,
// and at any error, it gives up. The compiled text then has SQLite evaluate the original expression:
//
//	nullif(coalesce(pg_shortcut(doc, 'f(g(c1))'), f(g(doc))), x'00')
//
// So giving up is always safe, and costs only time. In the code, an isSure of false means to give up.
//
// # The order of steps
//
//  1. [Compile] makes a step for each distinct term. Getters with constant keys become a tree of places
//     instead, so that one pass over an object finds every member that is wanted.
//  2. [Program.Bind] sets an input, and advances a counter. Each step depends on one of three counters: that of
//     the parameters, of the rows, or of an array's elements. So a constant pattern is parsed only once.
//  3. [Program.Result] takes the last step. That takes the steps that it needs, if their counter has moved.
//  4. The result is printed, and only then are the row's blobs checked for damage.
//
// # What goes wrong otherwise
//
//   - If a program raised its own errors, it would raise them for rows that SQLite never asks about: a table
//     function computes its shortcuts for each element, before the query's other conditions have been tested.
//   - If steps were taken in advance, and not when needed, a guard such as jsonb_typeof(x) = 'number' would not
//     spare the cast after it, and the program would give up on every row that the guard rejects.
//   - If blobs were checked before printing, damage would be missed. A blob is validated only as it is read.
//   - If every function read JSON in place, some would see spaces and escapes that printing removes.
//     Only getters, and functions with the trait ReadsByValue, are given a part in place.
//   - If an operator took a column as its operand, it would need the column's affinity and collation,
//     which SQLite does not pass to a function. [Takes] refuses such operators.
package shortcut
