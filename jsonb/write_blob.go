package jsonb

import (
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
)

// spare is what an element may write beyond its payload's size: quotes, a separator,
// "false", and the overhang of the last vector.
const spare = 40

// appendBlob writes a blob's container straight through. It gives up on a duplicate key
// and on damage to the structure, both of which appendMerged deals with.
func (v Value) appendBlob(dst []byte) (_ []byte, ok bool) {
	var w blobWriter
	w.doc, w.blob, w.out = v.doc, v.doc.source, dst // field by field, or copying it stalls the processor
	ok = w.container(v.tag(), v.offset(), v.offset()+len(v.raw), v.extra())
	// Quotes keep the strings apart, so one check of the whole does for them all.
	return w.out, ok && (w.bytesSeen&highBits == 0 || validUTF8(nocopy.String(w.out[len(dst):])))
}

type blobWriter struct {
	doc       *Document
	blob      source
	out       []byte
	bytesSeen uint64 // the plain strings, ORed together
}

// run is the state of one container.
type run struct {
	at, limit       int
	separator, flip uint64 // what follows the next element, and what turns it into the one after
	suspect         bool
	seen            keyFilter
}

// openerOf returns [ or {. The closer is two further on.
func openerOf(container tag) byte { return '[' + byte(container-tagBlobArray)*('{'-'[') }

func (w *blobWriter) container(kind tag, from, to int, depth int64) bool {
	var r run
	r.at, r.limit, r.separator = from, to, ','
	opener := openerOf(kind)
	if kind == tagBlobObject {
		r.separator, r.flip = ':', ':'^','
	}
	for w.out = append(w.out, opener); w.plainElements(&r); r.separator ^= r.flip {
		t := w.blob.tagAt(r.at)
		start, end := w.blob.payload(r.at)
		isKey := r.separator == ':'
		switch {
		case end > to, isKey && kinds[t] != String, t > tagBlobObject, t <= tagFalse && start != end:
			return false
		case t >= tagBlobArray && depth >= MaxDepth:
			return false
		case t >= tagBlobArray && start == end:
			w.out = append(w.out, openerOf(t), openerOf(t)+2)
		case t >= tagBlobArray:
			if !w.container(t, start, end, depth+1) {
				return false
			}
		default:
			w.out = slices.Grow(w.doc.blobValue(t, start, end, 0).appendScalar(w.out), 256)
			r.suspect = r.suspect || isKey && (!t.isUnescaped() || r.seen.add(w.blob.keyHash(start, end)))
		}
		r.at, w.out = end, append(w.out, byte(r.separator))
	}
	if kind == tagBlobObject && r.separator != ':' { // a key without a value
		return false
	}
	w.out = closeList(w.out, opener+2)
	return !r.suspect || !w.doc.blobValue(kind, from, to, depth).hasDuplicateKey()
}

// plainElementsPortable writes ordinary scalars for as long as they come and there is room,
// and reports whether any element is left.
func (w *blobWriter) plainElementsPortable(r *run) bool {
	blob, out, size, at := w.blob, capacityOf(w.out), len(w.out), r.at
elements:
	for at < r.limit {
		t := blob.tagAt(at)
		start, end := blob.payload(at)
		n, isKey := end-start, r.separator == ':'
		if end > r.limit || size+n+spare > out.size {
			break
		}
		word := blob.word(start)
		switch {
		case t == tagBlobText:
			out.store(size, '"')
			out.store(size+1, word)
			mask := firstBytes(n)
			escapable, seen := escapables(word)&mask, word&mask
			for i := n - wordSize; i > 0; i -= wordSize {
				word = blob.load(start + i)
				out.store(size+1+i, word)
				escapable, seen = escapable|escapables(word), seen|word
			}
			if escapable != 0 {
				break elements
			}
			if w.bytesSeen |= seen; isKey && !r.suspect {
				r.suspect = r.seen.add(blob.keyHash(start, end))
			}
			out.store(size+1+n, '"'|r.separator<<8)
			size += n + 3
		case isKey:
			break elements
		case (t == tagBlobInt || t == tagBlobFloat) && uint(n-1) < wordSize && isShortNumber(alignDigits(word, n), n):
			out.store(size, word)
			out.store(size+n, ',')
			size += n + 1
		case t == tagBlobInt && uint(n-wordSize-1) < wordSize && byte(word) != '0' &&
			nonDigits(word^'0'*lowBits)|nonDigits(blob.load(end-wordSize)^'0'*lowBits) == 0:
			out.store(size, word)
			out.store(size+n-wordSize, blob.load(end-wordSize))
			out.store(size+n, ',')
			size += n + 1
		case t <= tagFalse && n == 0:
			literal := &literals[literalOfTag[t&3]&3]
			out.store(size, literal.spelling)
			out.store(size+literal.size, ',')
			size += literal.size + 1
		default:
			break elements
		}
		at = end
		r.separator ^= r.flip
	}
	r.at, w.out = at, w.out[:size]
	return at < r.limit
}

var literalOfTag = [4]uint8{tagNull: 'n' >> 3, tagTrue: 't' >> 3, tagFalse: 'f' >> 3}
