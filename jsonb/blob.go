package jsonb

import (
	"math"

	"github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"
)

// This file steps through SQLite's JSONB (https://sqlite.org/jsonb.html). An element is a
// header and a payload. The header's low four bits are the type. Its high four are the
// payload's size, or from 12 to 15 say that the size follows in 1, 2, 4 or 8 big-endian bytes.
// Nothing in a blob is trusted: every size is checked against its container.

const (
	largestInlineSize = 11
	largestBlobType   = 12

	// Text can pass for JSONB only up to this payload size, so SQLite checks such blobs in full.
	largestAmbiguousPayload = 7
	// saturated, shifted by a byte, is beyond any blob, and still leaves room in an int of 32 bits.
	saturated = min(maxSize>>8+1, math.MaxInt>>9)
)

// payload returns the bounds of the element whose header is at s[at]. It may run past the end of its
// container, or of s, which the caller must check.
func (s source) payload(at int) (start, end int) {
	start, size := at+1, int(s.at(at)>>4)
	if size > largestInlineSize {
		start, size = start+1<<(size&3), 0
		for at++; at < min(start, s.size); at++ {
			size = min(size, saturated)<<8 | int(s.at(at))
		}
	}
	return start, start + size
}

func (s source) tagAt(at int) tag { return tag(s.at(at)&0xF + 1) }

// blobRoot returns the root of blob, or the zero Value if blob is not JSONB.
func (d *Document) blobRoot(blob string) Value {
	if blob == "" || blob[0]&0xF > largestBlobType {
		return Value{}
	}
	d.setSource(blob)
	t := d.source.tagAt(0)
	start, end := d.source.payload(0)
	if end != len(blob) || t <= tagFalse && start != end {
		return Value{}
	}
	root := d.blobValue(t, start, end, 1)
	if end-start <= largestAmbiguousPayload && root.Validate() != nil {
		return Value{}
	}
	return root
}

// blobValue starts an empty payload a byte early, since it may be at the very end.
func (d *Document) blobValue(t tag, start, end int, depth int64) Value {
	if start == end {
		start, end = start-1, end-1
	}
	return Value{d.source.slice(start, end), d, pack(t, depth)}
}

// isBlobScalar reports whether t is a number or a string, of which any size is acceptable.
func (t tag) isBlobScalar() bool { return t-tagBlobInt <= tagBlobTextRaw-tagBlobInt }

// isUnescaped reports whether t is a string whose payload is its text.
func (t tag) isUnescaped() bool { return t == tagBlobText || t == tagBlobTextRaw }

// nextBlob returns the element at it.at, and moves past it.
func (it *Iterator) nextBlob() Value {
	s, t := it.doc.source, it.doc.source.tagAt(it.at)
	start, size := it.at+1, int(s.at(it.at)>>4)
	if size == largestInlineSize+1 && start < it.end {
		start, size = start+1, int(s.at(start))
	} else if size > largestInlineSize {
		size = 0
	}
	if size == 0 || start+size > it.end || t-tagBlobInt > tagBlobObject-tagBlobInt || it.extra > MaxDepth {
		return it.nextAnyBlob(t)
	}
	it.at = start + size
	return Value{s.slice(start, it.at), it.doc, pack(t, it.extra)}
}

// nextAnyBlob also takes the elements that are empty, long or damaged.
func (it *Iterator) nextAnyBlob(t tag) Value {
	start, end := it.doc.source.payload(it.at)
	if end > it.end || !t.isBlobScalar() && !it.acceptable(t, end-start) {
		return it.reject(t, end)
	}
	it.at = end
	return it.doc.blobValue(t, start, end, it.extra)
}

func (it *Iterator) blobIntegers(dst []int64) (count int) {
	blob, at, limit := it.doc.source, it.at, it.end
	for ; count < len(dst) && at < limit; count++ {
		first := blob.at(at)
		size, word := int(first>>4), blob.word(at+1)
		if tag(first&0xF+1) != tagBlobInt || at+size >= limit {
			break
		}
		if digits := alignDigits(word, size); uint(size-1) < wordSize && nonDigits(digits) == 0 && (byte(word) != '0' || size == 1) {
			dst[count], at = digitsValue(digits), at+1+size
			continue
		}
		start, end := blob.payload(at)
		if end > limit {
			break
		}
		n, ok := blob.longInteger(start, end)
		if !ok {
			break
		}
		dst[count], at = n, end
	}
	it.at = at
	return count
}

// acceptable checks the elements that are neither numbers nor strings.
func (it *Iterator) acceptable(t tag, size int) bool {
	if t <= tagFalse {
		return size == 0
	}
	return t <= tagBlobObject && it.extra <= MaxDepth
}

// reject records why the element at it.at cannot be read, and ends the iteration.
func (it *Iterator) reject(t tag, end int) Value {
	switch d := it.doc; {
	case end > it.end:
		d.damaged(it.at, "an element runs past the end of its container")
	case t > tagBlobObject:
		d.damaged(it.at, "an element of a reserved type")
	case t <= tagFalse:
		d.damaged(it.at, "null, true or false with a payload")
	case d.err == nil:
		d.err = tooDeep(it.at)
	}
	it.at = it.end
	return Value{}
}

func (it *Iterator) nextBlobMember() (key string, value Value) {
	at := it.at
	label := it.nextBlob()
	if label.Kind() != String || it.at == it.end {
		it.doc.damaged(at, "a member without a key and a value")
		it.at = it.end
		return "", Value{}
	}
	return label.Text(), it.nextBlob()
}

// appendBlobMembers takes a member with a plain key in its stride, and leaves any other to nextBlobMember.
func (v Value) appendBlobMembers(dst []Member) (_ []Member, suspect bool) {
	var seen keySieve
	d, it, first := v.doc, v.iterate(), len(dst)
	blob, limit := d.source, it.end
	for at := it.at; at < limit; {
		start, end := blob.commonPayload(at, limit)
		if end < limit && blob.tagAt(at).isUnescaped() && (blob.isASCII(start, end) || validUTF8(blob.slice(start, end))) {
			from, to := blob.commonPayload(end, limit)
			if t := blob.tagAt(end); to <= limit && (t.isBlobScalar() || it.acceptable(t, to-from)) {
				if seen.add(blob.keyHash(start, end)) {
					suspect = suspect || mayHave(dst[first:], blob.slice(start, end))
				}
				at, dst = to, appendMember(dst, blob.slice(start, end), d.blobValue(t, from, to, it.extra))
				continue
			}
		}
		it.at = at
		if key, value := it.nextBlobMember(); value.Exists() {
			dst = append(dst, Member{key, value})
		}
		at, suspect = it.at, true
	}
	return dst, suspect
}

// commonPayload is payload, with no branch on whether the size is in the header or in one byte after it.
func (s source) commonPayload(at, limit int) (start, end int) {
	size := int(s.at(at) >> 4)
	if size > largestInlineSize+1 || at+1 >= limit {
		return s.payload(at)
	}
	extra := (size + 4) >> 4
	start = at + 1 + extra
	return start, start + size + ((int(s.at(at+1)) - size) & -extra)
}

// damaged keeps the first fault found in the blob.
func (d *Document) damaged(offset int, reason string) {
	if d.err == nil {
		d.err = &SyntaxError{Offset: offset, Reason: reason, code: sqlstate.InvalidText, format: "malformed JSONB"}
	}
}

// Validate reads all of v, so that damage anywhere in a blob is found now, and returns [Value.Err].
func (v Value) Validate() error {
	switch t := v.tag(); {
	case t > tagBlobObject:
	case t == tagBlobArray:
		for it := v.iterate(); it.at < it.end; {
			_ = it.nextBlob().Validate() // kept in the document
		}
	case t == tagBlobObject:
		for it := v.iterate(); it.at < it.end; {
			_, value := it.nextBlobMember()
			_ = value.Validate()
		}
	case v.Kind() == Number:
		v.NumberText()
	case v.Kind() == String:
		v.Text()
	}
	return v.Err()
}
