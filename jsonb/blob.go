package jsonb

import "github.com/sqlite-jsonb/sqlite-jsonb/sqlstate"

// This file steps through SQLite's JSONB (https://sqlite.org/jsonb.html). An element is a
// header and a payload. The header's low four bits are the type. Its high four are the
// payload's size, or from 12 to 15 say that the size follows in 1, 2, 4 or 8 big-endian bytes.
// Nothing in a blob is trusted: every size is checked against its container.

const (
	largestInlineSize = 11
	largestBlobType   = 12

	// Text can pass for JSONB only up to this payload size, so SQLite checks such blobs in full.
	largestAmbiguousPayload = 7
)

// element returns the bounds of the payload of the element at blob[at], or an end of -1
// if the header is cut short.
func element(blob string, at int) (start, end int) {
	size := int(blob[at] >> 4)
	if size <= largestInlineSize {
		return at + 1, at + 1 + size
	}
	return longElement(blob, at)
}

func longElement(blob string, at int) (start, end int) {
	start = at + 1 + 1<<(blob[at]>>4-largestInlineSize-1)
	if start > len(blob) {
		return start, -1
	}
	var size uint64
	for at++; at < start; at++ {
		size = size<<8 | uint64(blob[at])
	}
	if size > uint64(len(blob)-start) {
		return start, -1
	}
	return start, start + int(size)
}

// blobRoot returns the root of blob, or the zero Value if blob is not JSONB.
func (d *Document) blobRoot(blob string) Value {
	if blob == "" || blob[0]&0xF > largestBlobType {
		return Value{}
	}
	start, end := element(blob, 0)
	t := tag(blob[0]&0xF + 1)
	if end != len(blob) || t <= tagFalse && start != end {
		return Value{}
	}
	d.source, d.err = blob, nil
	root := Value{blob[start:], d, pack(t, 1)}
	if end-start <= largestAmbiguousPayload && root.Validate() != nil {
		return Value{}
	}
	return root
}

// nextBlob returns the element at it.at, and moves past it.
func (it *Iterator) nextBlob() Value {
	d, at := it.doc, it.at
	blob := d.source
	start, end := element(blob, at)
	t := tag(blob[at]&0xF + 1)
	if uint(end) > uint(it.end) || t-tagBlobInt > tagBlobTextRaw-tagBlobInt && !it.acceptable(t, end-start) {
		return it.reject(t, end)
	}
	it.at = end
	return Value{blob[start:end], d, pack(t, it.extra)}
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
	case uint(end) > uint(it.end):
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
	if key = label.raw; label.tag() != tagBlobText || !isPlainASCII(key) {
		key = label.Text()
	}
	return key, it.nextBlob()
}

// pickBlob is [Value.Pick] for a blob. It makes a Value only of the members that match.
func (v Value) pickBlob(keys []string, found []Value) {
	d, it := v.doc, v.iterate()
	blob := d.source[:it.end]
	for at := it.at; at < len(blob); d.visited++ {
		start, end := element(blob, at)
		var key string
		if t := tag(blob[at]&0xF + 1); (t == tagBlobText || t == tagBlobTextRaw) && uint(end) < uint(len(blob)) {
			key = blob[start:end]
		} else {
			var value Value
			it.at = at
			if key, value = it.nextBlobMember(); !value.Exists() {
				return
			}
		}
		for i, wanted := range keys {
			if sameKey(key, wanted) {
				it.at = end
				found[i] = it.nextBlob()
			}
		}
		if _, at = element(blob, end); uint(at) > uint(len(blob)) {
			it.at = end
			it.reject(tagMissing, at)
			return
		}
	}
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
