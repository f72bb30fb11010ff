package jsonb

import "unsafe"

// Key is the name of a member, made ready to be looked for in many objects.
type Key struct {
	// The last eight bytes, or fewer at the top of the word, and which bits of it they are.
	tail, mask uint64
	text       string
}

// NewKey returns the key whose decoded text is given.
func NewKey(text string) Key {
	key := Key{text: text}
	for i := max(len(text)-wordSize, 0); i < len(text); i++ {
		key.tail, key.mask = key.tail>>8|uint64(text[i])<<56, key.mask>>8|0xFF<<56
	}
	return key
}

// String returns the key's text.
func (k *Key) String() string { return k.text }

// place says where a key's value was found. Its from is 0 if it was not.
type place struct {
	from uint32 // in text, just after the colon; in a blob, the value's header
	end  uint32 // in text, the next separator
	rank int64  // in text, of the next container
}

// Lookup returns the value of key in the object v, or the zero Value.
func (v Value) Lookup(key string) Value {
	ready := NewKey(key)
	return v.Get(&ready)
}

// Get is [Value.Lookup] for a key that is used again and again.
func (v Value) Get(key *Key) Value {
	keys, places := unsafe.Slice(key, 1), [1]place{}
	if v.locate(keys, places[:]) {
		return v.valueAt(&places[0])
	}
	return v.getDecoding(key.text)
}

// locate fills in the places of keys, if v is an object whose own keys can be compared undecoded.
func (v Value) locate(keys []Key, places []place) bool {
	var members int
	switch d := v.doc; {
	case v.tag() == tagTextObject && !d.keysEscaped:
		members = d.locateInText(v.offset(), v.offset()+len(v.raw)-1, v.extra()+1, keys, places)
	case v.tag() == tagBlobObject:
		if members = d.source.locateInBlob(v.offset(), v.offset()+len(v.raw), keys, places); members < 0 {
			return false
		}
	default:
		return false
	}
	v.doc.visited += members
	return true
}

func (v Value) valueAt(p *place) Value {
	d, from := v.doc, int(p.from)
	switch {
	case from == 0:
		return Value{}
	case v.tag() == tagBlobObject:
		t := d.source.tagAt(from)
		if size := int(d.source.at(from) >> 4); t.isBlobScalar() && uint(size-1) < largestInlineSize {
			return Value{d.source.slice(from+1, from+1+size), d, int64(t)} // its end was checked in passing
		}
		it := Iterator{doc: d, at: from, end: v.offset() + len(v.raw), extra: v.extra() + 1}
		return it.nextBlob()
	case opensContainer(d.source.at(int(p.end))):
		return d.textContainer(int(p.end), int(d.containers[p.rank].close)+1, p.rank)
	}
	return d.textScalar(d.source.trim(from, int(p.end)))
}

// getDecoding is Get for any value at all.
func (v Value) getDecoding(key string) (found Value) {
	if v.Kind() != Object {
		return Value{}
	}
	members := v.doc.members
	if first := len(members); v.tag() != tagMadeObject {
		members, _ = v.appendEveryMember(members)
		v.doc.members, members = members[:first], members[first:]
	}
	for i := range members {
		if members[i].Key == key {
			found = members[i].Value
		}
	}
	return found
}

// locateInTextPortable searches the object between two braces, and returns how many members it has.
func (d *Document) locateInTextPortable(at, closing int, rank int64, keys []Key, places []place) (members int) {
	text := d.source
	for m := d.marksFrom(at + 1); at != closing; members++ {
		var colon, end int
		if colon, m = m.next(); colon == closing {
			break
		}
		end, m = m.next()
		quote := text.keyEnd(colon)
		for i := range keys {
			start := quote - len(keys[i].text)
			if text.endsLike(quote, &keys[i]) && start-1 > at && text.at(start-1) == '"' && text.slice(start, quote) == keys[i].text {
				places[i] = place{uint32(colon + 1), uint32(end), rank}
			}
		}
		if at = end; opensContainer(text.at(end)) {
			m, rank = d.leap(rank)
			at, m = m.next()
		}
	}
	return members
}

// locateInBlobPortable is the same for an object's payload. It returns -1 at damage, or at a key with escapes.
func (s source) locateInBlobPortable(at, limit int, keys []Key, places []place) (members int) {
	for ; at < limit; members++ {
		start, end := s.payload(at)
		if end >= limit || !s.tagAt(at).isUnescaped() {
			return -1
		}
		for i := range keys {
			if end-start == len(keys[i].text) && s.endsLike(end, &keys[i]) && s.slice(start, end) == keys[i].text {
				places[i].from = uint32(end)
			}
		}
		_, at = s.payload(end)
	}
	if at > limit {
		return -1
	}
	return members
}

// endsLike reports whether the bytes before end are the key's last.
func (s source) endsLike(end int, key *Key) bool {
	if end < wordSize {
		return (s.load(0)<<(8*(wordSize-end))^key.tail)&key.mask == 0
	}
	return (s.load(end-wordSize)^key.tail)&key.mask == 0
}
