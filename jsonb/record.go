package jsonb

import (
	"slices"
	"strings"
)

// Record copies the same members of object after object into variables, in one pass over each.
// It is a shortcut for plain values, and leaves any other to the caller. The zero Record has no fields.
type Record struct {
	keys   []Key
	places []place
	fields []Field
	object Value
	found  bool // the places are filled in

	inner    []Record // for the members of members
	outerKey int      // of an inner record
}

// Field is a variable for one member. At most one of its pointers is set.
type Field struct {
	// Text takes a string of no more than Most bytes that needs no decoding.
	Text *string
	// Int takes a short number that is written as an integer, from Least to Most.
	Int *int64
	// Float takes a short number that loses no digit in it.
	Float *float64
	// Truth takes true as 1, and false as 0.
	Truth       *int64
	Least, Most int64
	// Missed is made true whenever the variable is not set, and may then hold rubbish. Only the caller
	// makes it false. A Field without one takes nothing.
	Missed *bool

	key int
}

// Add has f take the value at the end of keys, of which there must be one at least.
// It returns the number by which [Record.Member] knows the first.
func (r *Record) Add(keys []Key, f Field) (member int) {
	if member = slices.Index(r.keys, keys[0]); member < 0 {
		member, r.keys, r.places = len(r.keys), append(r.keys, keys[0]), append(r.places, place{})
	}
	switch f.key = member; {
	case f.Missed == nil:
	case len(keys) == 1:
		r.fields = append(r.fields, f)
	default:
		at := slices.IndexFunc(r.inner, func(inner Record) bool { return inner.outerKey == member })
		if at < 0 {
			at, r.inner = len(r.inner), append(r.inner, Record{outerKey: member})
		}
		r.inner[at].Add(keys[1:], f)
	}
	return member
}

// Member returns a member of the value that was last read, or the zero Value.
func (r *Record) Member(member int) Value {
	if r.found {
		return r.object.valueAt(&r.places[member])
	}
	return r.object.Get(&r.keys[member])
}

// Read sets the variables from v, and reports whether it set them all.
func (r *Record) Read(v Value) (all bool) {
	places, fields := r.places, r.fields
	for i := range places {
		places[i].from = 0
	}
	r.object, r.found = v, len(places) > 0 && v.locate(r.keys, places)
	if all = r.found && r.take(v.doc, v.tag() == tagBlobObject); !r.found {
		for i := range fields {
			*fields[i].Missed = true
		}
	}
	for i := range r.inner {
		all = r.inner[i].Read(r.Member(r.inner[i].outerKey)) && all
	}
	return all || len(places) == 0
}

func (r *Record) take(d *Document, inBlob bool) (all bool) {
	all = true
	for i, fields := 0, r.fields; i < len(fields); i++ {
		var t tag
		f, s := &fields[i], d.source
		from, to := int(r.places[f.key].from), int(r.places[f.key].end)
		switch {
		case from == 0:
		case inBlob:
			t = s.tagAt(from)
			from, to = s.payload(from)
		default:
			if d.spaced {
				from, to = s.trim(from, to)
			}
			if t = scalarTags[s.at(from)]; t == tagPlain {
				t, from, to = d.stringTag, from+1, to-1
			}
		}
		if t == 0 || !f.take(s, t, from, to, inBlob) {
			*f.Missed, all = true, false
		}
	}
	return all
}

func (f *Field) take(s source, t tag, from, to int, inBlob bool) (set bool) {
	size := to - from
	switch {
	case f.Truth != nil:
		*f.Truth = int64(tagFalse - t)
		return (t == tagTrue || t == tagFalse) && (size == 0 || !inBlob)
	case size == 0:
		return false
	case f.Text != nil:
		*f.Text = s.slice(from, to)
		return int64(size) <= f.Most && (t == tagPlain || t == tagBlobText && s.isASCII(from, to) || needsNoDecoding(t, *f.Text))
	case t != tagNumber && t != tagBlobInt && t != tagBlobFloat:
		return false
	}
	var units int64
	var scale int
	if digits := alignDigits(s.word(from), size); size <= wordSize && (!inBlob && nonDigits(digits) == 0 || isShortNumber(digits, size)) {
		digits, scale = withoutPoint(digits)
		units = digitsValue(digits)
	} else if units, scale, set = scaled(s.slice(from, to)); !set {
		return false
	}
	if f.Int != nil {
		*f.Int = units
		return scale == 0 && f.Least <= units && units <= f.Most
	}
	*f.Float, set = exactFloat(units, scale)
	return set
}

func needsNoDecoding(t tag, text string) bool {
	return t == tagEscaped && strings.IndexByte(text, '\\') < 0 || t.isUnescaped() && validUTF8(text)
}
