package jsonb

import (
	"slices"
	"strings"
)

// This file steps through validated text by way of its index. It checks nothing.

var scalarTags = [256]tag{
	'"': tagPlain, 't': tagTrue, 'f': tagFalse, 'n': tagNull, '-': tagNumber,
	'0': tagNumber, '1': tagNumber, '2': tagNumber, '3': tagNumber, '4': tagNumber,
	'5': tagNumber, '6': tagNumber, '7': tagNumber, '8': tagNumber, '9': tagNumber,
}

func (d *Document) textScalar(from, to int) Value {
	t := scalarTags[d.source.at(from)]
	if t == tagPlain {
		t, from, to = d.stringTag, from+1, to-1
	}
	return Value{d.source.slice(from, to), d, int64(t)}
}

func (d *Document) textContainer(from, to int, rank int64) Value {
	return Value{d.source.slice(from, to), d, pack(tagTextArray+tag(d.source.at(from)>>5&1), rank)}
}

// trim narrows the stretch between two separators to its token. In validated text only
// white space is so low a byte, and the separators stop the search.
func (s source) trim(from, to int) (int, int) {
	for s.at(from) <= ' ' {
		from++
	}
	for s.at(to-1) <= ' ' {
		to--
	}
	return from, to
}

// nextText returns the element at it.at, and moves past the separator that follows it.
func (it *Iterator) nextText() Value {
	d, from := it.doc, it.at
	end, _ := d.marksFrom(from).next()
	if opensContainer(d.source.at(end)) {
		rank := it.extra
		c := d.containers[rank]
		after := int(c.close) + 1
		for it.extra, it.at = int64(c.next), after+1; d.source.at(it.at-1) <= ' '; {
			it.at++
		}
		return d.textContainer(end, after, rank)
	}
	it.at = end + 1
	if from, end = d.source.trim(from, end); from >= end {
		return Value{} // the array is empty but for space
	}
	return d.textScalar(from, end)
}

func (it *Iterator) textIntegers(dst []int64) (count int) {
	text, from, closing := it.doc.source, it.at, it.end
	for m := it.doc.marksFrom(from); count < len(dst) && from < closing; count++ {
		var end int
		end, m = m.next()
		word, size := text.word(from), end-from
		if digits := alignDigits(word, size); uint(size-1) < wordSize && nonDigits(digits) == 0 {
			dst[count] = digitsValue(digits)
		} else if n, ok := text.longInteger(text.trim(from, end)); ok {
			dst[count] = n
		} else {
			break
		}
		from = end + 1
	}
	it.at = from
	return count
}

func decodeKey(key string) string {
	if strings.IndexByte(key, '\\') >= 0 {
		return string(appendUnescaped(nil, key))
	}
	return key
}

// The loops over members share a shape. They stand at a brace or a comma; the next separator is
// the colon, and the one after it either ends a scalar or opens a container, which is leapt.

// leap passes over the container of the given rank.
func (d *Document) leap(rank int64) (m marks, next int64) {
	c := d.containers[rank]
	return d.marksFrom(int(c.close) + 1), int64(c.next)
}

// keyEnd returns the offset of the closing quote of the key before colon.
func (s source) keyEnd(colon int) int {
	for colon--; s.at(colon) != '"'; {
		colon--
	}
	return colon
}

func (v Value) appendTextMembers(dst []Member) (_ []Member, suspect bool) {
	var seen keySieve
	d, first := v.doc, len(dst)
	text, at, rank := d.source, v.offset(), v.extra()+1
	closing := at + len(v.raw) - 1
	for m := d.marksFrom(at + 1); at != closing; {
		var colon, end int
		if colon, m = m.next(); colon == closing {
			break
		}
		from, to := text.trim(at+1, colon)
		if seen.add(text.keyHash(from+1, to-1)) {
			suspect = suspect || mayHave(dst[first:], text.slice(from+1, to-1))
		}
		if end, m = m.next(); opensContainer(text.at(end)) {
			dst = appendMember(dst, text.slice(from+1, to-1), d.textContainer(end, int(d.containers[rank].close)+1, rank))
			m, rank = d.leap(rank)
			end, m = m.next()
		} else {
			dst = appendMember(dst, text.slice(from+1, to-1), d.textScalar(text.trim(colon+1, end)))
		}
		at = end
	}
	for i := first; d.keysEscaped && i < len(dst); i++ {
		dst[i].Key = decodeKey(dst[i].Key)
	}
	return dst, suspect || d.keysEscaped
}

// repeatsKeys reports whether any object in the container at text[at] has a duplicate key.
func (d *Document) repeatsKeys(at int, rank int64) bool {
	text, self, child := d.source, d.containers[rank], rank+1
	m := d.marksFrom(at + 1)
	if text.at(at) == '[' {
		for child < int64(self.next) {
			if at, m = m.next(); opensContainer(text.at(at)) {
				if d.repeatsKeys(at, child) {
					return true
				}
				m, child = d.leap(child)
			}
		}
		return false
	}

	var seen keyFilter
	opening, closing, suspect := at, int(self.close), d.keysEscaped
	for at != closing {
		var colon int
		if colon, m = m.next(); colon == closing {
			break
		}
		from, to := text.trim(at+1, colon)
		suspect = suspect || seen.add(text.keyHash(from+1, to-1))
		if at, m = m.next(); opensContainer(text.at(at)) {
			if d.repeatsKeys(at, child) {
				return true
			}
			m, child = d.leap(child)
			at, m = m.next()
		}
	}
	return suspect && d.textContainer(opening, closing+1, rank).hasDuplicateKey()
}

// appendMinified appends a text container without the space between its tokens.
func (v Value) appendMinified(dst []byte) []byte {
	text, at := v.doc.source, v.offset()
	dst = append(slices.Grow(dst, len(v.raw)+wordSize), text.at(at))
	out, size := capacityOf(dst), len(dst)
	for m, closing := v.doc.marksFrom(at+1), at+len(v.raw)-1; at != closing; size++ {
		from, to := at+1, 0
		at, m = m.next()
		from, to = text.trim(from, at)
		for i := from; i < to; i += wordSize {
			out.store(size+i-from, text.word(i))
		}
		size += max(to-from, 0)
		out.store(size, uint64(text.at(at)))
	}
	return dst[:size]
}
