package jsonb

import "strings"

// This file steps through validated text by way of its index. It checks nothing.

var scalarTags = [256]tag{'t': tagTrue, 'f': tagFalse, 'n': tagNull, '-': tagNumber,
	'0': tagNumber, '1': tagNumber, '2': tagNumber, '3': tagNumber, '4': tagNumber,
	'5': tagNumber, '6': tagNumber, '7': tagNumber, '8': tagNumber, '9': tagNumber}

func (d *Document) textScalar(raw string) Value {
	if raw[0] != '"' {
		return Value{raw, d, int64(scalarTags[raw[0]])}
	}
	if d.escaped {
		return Value{raw[1 : len(raw)-1], d, int64(tagEscaped)}
	}
	return Value{raw[1 : len(raw)-1], d, int64(tagPlain)}
}

func (d *Document) textContainer(raw string, rank int64) Value {
	return Value{raw, d, pack(tagTextArray+tag(raw[0]>>5&1), rank)}
}

// trimValidSpace is trimSpace for validated text, where no other byte is so low.
func trimValidSpace(s string) string {
	for s != "" && s[0] <= ' ' {
		s = s[1:]
	}
	for s != "" && s[len(s)-1] <= ' ' {
		s = s[:len(s)-1]
	}
	return s
}

// nextText returns the value at it.at, and moves past the separator that follows it.
func (it *Iterator) nextText() Value {
	d, start := it.doc, it.at
	end := nextSeparator(d.separators, start)
	if opensContainer(d.source[end]) {
		rank := it.extra
		c := d.containers[rank]
		after := int(c.close) + 1
		it.extra, it.at = int64(c.next), after+1
		if d.spaced {
			it.at = nextSeparator(d.separators, after) + 1
		}
		return d.textContainer(d.source[end:after], rank)
	}
	it.at = end + 1
	raw := d.source[start:end]
	if d.spaced {
		if raw = trimValidSpace(raw); raw == "" {
			return Value{}
		}
	}
	return d.textScalar(raw)
}

func (it *Iterator) nextTextMember() (key string, value Value) {
	d := it.doc
	colon := nextSeparator(d.separators, it.at)
	if colon == it.end {
		return "", Value{}
	}
	key = d.source[it.at+1 : colon-1]
	if d.spaced || d.keysEscaped {
		key = d.textKey(it.at, colon)
	}
	it.at = colon + 1
	return key, it.nextText()
}

// textKey returns the decoded key that lies between two separators.
func (d *Document) textKey(start, colon int) string {
	key := trimValidSpace(d.source[start:colon])
	key = key[1 : len(key)-1]
	if d.keysEscaped && strings.IndexByte(key, '\\') >= 0 {
		return string(appendUnescaped(nil, key))
	}
	return key
}

// pickText is [Value.Pick] for text. It makes a Value only of the members that match.
func (v Value) pickText(keys []string, found []Value) {
	d := v.doc
	text, separators := d.source, d.separators
	start, rank := v.offset()+1, v.extra()+1
	closing := start + len(v.raw) - 2
	for start < closing {
		colon := nextSeparator(separators, start)
		if colon == closing {
			return
		}
		key := text[start+1 : colon-1]
		if d.spaced || d.keysEscaped {
			key = d.textKey(start, colon)
		}
		for i, wanted := range keys {
			if sameKey(key, wanted) {
				member := Iterator{doc: d, at: colon + 1, extra: rank}
				found[i] = member.nextText()
			}
		}
		end := nextSeparator(separators, colon+1)
		if opensContainer(text[end]) {
			c := d.containers[rank]
			rank, end = int64(c.next), nextSeparator(separators, int(c.close)+1)
		}
		start = end + 1
		d.visited++
	}
}

// repeatsKeys reports whether any object in the container at text[open] has a duplicate key.
func (d *Document) repeatsKeys(open int, rank int64) bool {
	text, separators := d.source, d.separators
	self, child := d.containers[rank], rank+1
	if text[open] == '[' {
		for at := open; child < int64(self.next); {
			if at = nextSeparator(separators, at+1); opensContainer(text[at]) {
				if d.repeatsKeys(at, child) {
					return true
				}
				at, child = int(d.containers[child].close), int64(d.containers[child].next)
			}
		}
		return false
	}

	var seen keyFilter
	closing, suspect := int(self.close), false
	for start := open + 1; start < closing; {
		colon := nextSeparator(separators, start)
		if colon == closing {
			break
		}
		key := text[start+1 : colon-1]
		if d.spaced || d.keysEscaped {
			key = d.textKey(start, colon)
		}
		suspect = suspect || seen.add(key)
		end := nextSeparator(separators, colon+1)
		if opensContainer(text[end]) {
			if d.repeatsKeys(end, child) {
				return true
			}
			c := d.containers[child]
			child, end = int64(c.next), nextSeparator(separators, int(c.close)+1)
		}
		start = end + 1
	}
	return suspect && d.textContainer(text[open:closing+1], rank).hasDuplicateKey()
}

// appendMinified appends a text container without the space between its tokens.
func (v Value) appendMinified(dst []byte) []byte {
	d := v.doc
	start := v.offset()
	for end := start + len(v.raw); start < end; {
		separator := nextSeparator(d.separators, start)
		dst = append(dst, trimValidSpace(d.source[start:separator])...)
		dst = append(dst, d.source[separator])
		start = separator + 1
	}
	return dst
}
