package builtin

// Traits are what the passes need to know about a function, so that they need not know its name.
// Most functions have none.
type Traits uint32

// Traits that the compiler's passes ask for.
const (
	// NeverFails is for a function that raises no error, whatever its arguments. A condition
	// made of such functions is tested before those that may fail.
	NeverFails Traits = 1 << iota
	// NeedsGuard is for a function that fails on the wrong kind of JSON, and that users therefore
	// write after a test, as in jsonb_typeof(x) = 'array' AND jsonb_array_length(x) > 1.
	NeedsGuard
	// PrintsArguments is for a function such as concat, to which a boolean is t or f, and not true or false.
	PrintsArguments
	// IgnoresOrder is for an aggregate whose result is the same in any order of its rows.
	IgnoresOrder
	// AddsFloats is for an aggregate whose result depends on the order of its rows only in how it is rounded.
	AddsFloats
	// SQLiteArithmetic is for a function of SQLite's that gives an INTEGER or a REAL even for a numeric that is text.
	SQLiteArithmetic
	// ReadsAllDigits is for a function that can tell a long integer from the REAL nearest to it.
	ReadsAllDigits

	// The rest is for the optimiser, and for the bridge.

	// KeepsDigits is for the JSON functions of postgres18, which give the number 2.50 as that text, and not as a REAL.
	KeepsDigits
	// ReadsByValue says that the result cannot show how a JSON argument was spelled.
	// The function may then read part of a larger document in place, without that part being printed first.
	ReadsByValue
	// Cheap says that the function may be called ahead of time, for rows that turn out not to need it.
	// Arithmetic, casts, and scalar functions with ReadsByValue count as cheap without it.
	Cheap
	// NoShortcut keeps a function out of package shortcut, so that SQLite always makes the call.
	NoShortcut
	// FollowsPath says that f(doc, '$.a.b') is the value at that path. The bridge answers some such calls in C.
	FollowsPath
	// ChecksJSON is for the cast that gives valid JSON text back unchanged.
	ChecksJSON
	// BuildsArray says that the result is a JSON array of all the arguments or, for an aggregate, of all the rows.
	BuildsArray
	// BuildsObject says that the result is a jsonb object, of arguments that are keys and values by turns.
	BuildsObject
	// ListsElements is for a table function that has a row for each element of a jsonb array.
	ListsElements
	// GivesItems is for a table function whose last column is a jsonb value from its document.
	GivesItems
	// ComparesJSON says that f(a, b) is 0 just when two documents are equal.
	ComparesJSON
	// JSONSortKey says that f(a) = f(b) just when two documents are equal.
	JSONSortKey
)

// Has reports whether t has any of the wanted traits.
func (t Traits) Has(wanted Traits) bool { return t&wanted != 0 }

// TraitsOf returns the traits of a native function. It is for a call in compiled text, or of one of SQLite's functions.
func TraitsOf(native string) Traits { return traitsOfAny(byNative[native]) }

// TraitsOfName returns the traits of the functions that a user calls by a name, which must be in lower case.
func TraitsOfName(name string) Traits { return traitsOfAny(byName[name]) }

func traitsOfAny(overloads []*Function) (t Traits) {
	for _, f := range overloads {
		t |= f.Traits
	}
	return t
}

// KeyForm says how a getter, which is a function that picks one value out of a jsonb document, is told where to look.
type KeyForm uint8

// The forms.
const (
	NoGetter     KeyForm = iota
	OneKey               // doc -> 'a', where an integer is an index and text never is
	KeyList              // doc #> '{a,0}', where a step that spells an integer may be either
	KeyArguments         // jsonb_extract_path(doc, 'a', '0'), likewise
)
