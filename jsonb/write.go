package jsonb

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// Verbatim is the quick half of [Value.Unquoted], small enough to be inlined. It
// succeeds for the scalars that are known to need neither checking nor decoding.
func (v Value) Verbatim() (text string, ok bool) {
	return v.raw, 1<<v.tag()&(1<<tagPlain|1<<tagNumber|1<<tagDecoded) != 0
}

// Unquoted returns a string's text, and any other value as minified JSON.
// It uses scratch as [Value.JSONIn] does.
func (v Value) Unquoted(scratch *[]byte) string {
	switch v.tag() {
	case tagPlain, tagNumber:
		return v.raw
	case tagTrue:
		return "true"
	case tagFalse:
		return "false"
	case tagBlobText:
		if at := v.offset(); v.doc.source.isASCII(at, at+len(v.raw)) {
			return v.raw
		}
	case tagBlobInt, tagBlobFloat:
		return v.NumberText()
	}
	if v.Kind() == String {
		return v.TextIn(scratch)
	}
	return v.JSONIn(scratch)
}

// String returns v as minified JSON, in memory of its own.
func (v Value) String() string { return nocopy.String(v.AppendJSON(nil)) }

// JSONIn returns v as minified JSON. Where the input already spells it so, the result is
// a slice of the input. Otherwise it overwrites scratch, and lasts until scratch is next used.
func (v Value) JSONIn(scratch *[]byte) string {
	switch v.tag() {
	case tagPlain, tagEscaped:
		start := v.offset()
		return v.doc.source.slice(start-1, start+len(v.raw)+1)
	case tagTextArray, tagTextObject:
		if !v.doc.spaced && !v.doc.repeatsKeys(v.offset(), v.extra()) {
			return v.raw
		}
	}
	*scratch = v.AppendJSON((*scratch)[:0])
	return nocopy.String(*scratch)
}

// AppendJSON appends v as minified JSON. Numbers and escapes stay as they were
// written, and duplicate keys are merged at every depth.
func (v Value) AppendJSON(dst []byte) []byte {
	switch v.tag() {
	case tagTextArray, tagTextObject:
		switch {
		case v.doc.repeatsKeys(v.offset(), v.extra()):
		case v.doc.spaced:
			return v.appendMinified(dst)
		default:
			return append(dst, v.raw...)
		}
	case tagBlobArray, tagBlobObject:
		if out, ok := v.appendBlob(dst); ok {
			return out
		}
	}
	return v.appendMerged(dst)
}

// appendMerged is the general way to write a value; the others are shortcuts that
// apply when no key repeats.
func (v Value) appendMerged(dst []byte) []byte {
	switch v.Kind() {
	case Array:
		dst = append(dst, '[')
		it := v.Elements()
		for element := it.Next(); element.Exists(); element = it.Next() {
			dst = append(element.appendMerged(dst), ',')
		}
		return closeList(dst, ']')
	case Object:
		dst = append(dst, '{')
		for _, member := range v.AppendMembers(nil) {
			dst = append(AppendQuoted(dst, member.Key), ':')
			dst = append(member.Value.appendMerged(dst), ',')
		}
		return closeList(dst, '}')
	}
	return v.appendScalar(dst)
}

func (v Value) appendScalar(dst []byte) []byte {
	switch v.Kind() {
	case String:
		return v.appendString(dst)
	case Number:
		if v.tag() == tagSmallInt {
			return strconv.AppendInt(dst, v.extra(), 10)
		}
		return append(dst, v.NumberText()...)
	case Bool:
		return strconv.AppendBool(dst, v.IsTrue())
	}
	return append(dst, "null"...)
}

// closeList ends a list each of whose items was followed by a comma.
func closeList(dst []byte, closer byte) []byte {
	if last := len(dst) - 1; dst[last] == ',' {
		dst = dst[:last]
	}
	return append(dst, closer)
}
