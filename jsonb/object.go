package jsonb

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

// Member is a decoded key and its value.
type Member struct {
	Key   string
	Value Value
}

// AppendMembers appends the members of the object v to dst, one for each distinct key.
func (v Value) AppendMembers(dst []Member) []Member {
	if v.tag() == tagMadeObject {
		return append(dst, v.doc.members...)
	}
	if v.Kind() != Object {
		return dst
	}
	first := len(dst)
	dst, suspect := v.appendEveryMember(dst)
	if suspect {
		dst = dst[:first+v.doc.mergeDuplicates(dst[first:])]
	}
	return dst
}

// VisitMembers calls visit for each member of the object v, in document order. Any other value has none.
//
// Unlike [Value.AppendMembers] it keeps no list, so it suits a very large object, and it visits a repeated key each time.
func (v Value) VisitMembers(visit func(key string, value Value)) {
	if v.tag() == tagMadeObject {
		for _, member := range v.doc.members {
			visit(member.Key, member.Value)
		}
		return
	}
	if v.Kind() != Object {
		return
	}
	for it := v.iterate(); it.at < it.end; {
		if key, value := it.nextMember(); value.Exists() {
			visit(key, value)
		}
	}
}

func (it *Iterator) nextMember() (key string, value Value) {
	if !it.inText {
		return it.nextBlobMember()
	}
	colon, _ := it.doc.marksFrom(it.at).next()
	from, to := it.doc.source.trim(it.at, colon)
	it.at = colon + 1
	if from >= to {
		return "", Value{} // the object is empty but for space
	}
	return decodeKey(it.doc.source.slice(from+1, to-1)), it.nextText()
}

// appendMember sets the fields one by one. Copying a whole Member stalls the
// processor, which reads it in wider pieces than it was written in.
func appendMember(dst []Member, key string, value Value) []Member {
	dst = append(dst, Member{})
	last := &dst[len(dst)-1]
	last.Key, last.Value = key, value
	return dst
}

// appendEveryMember keeps duplicates, and reports whether there may be any.
func (v Value) appendEveryMember(dst []Member) (_ []Member, suspect bool) {
	first := len(dst)
	if v.tag() == tagTextObject {
		dst, suspect = v.appendTextMembers(dst)
	} else {
		dst, suspect = v.appendBlobMembers(dst)
	}
	v.doc.visited += len(dst) - first
	return dst, suspect
}

// hasDuplicateKey answers exactly, for the parsed object v itself.
func (v Value) hasDuplicateKey() bool {
	d := v.doc
	first := len(d.members)
	d.members, _ = v.appendEveryMember(d.members)
	all := d.members[first:]
	d.members = d.members[:first]
	return d.mergeDuplicates(all) < len(all)
}

// A random seed, so that no document can choose keys that collide.
var keySeed = maphash.MakeSeed()

// mergeDuplicates gives each key its first place and last value, and returns how many remain.
func (d *Document) mergeDuplicates(members []Member) int {
	size := 2 << bits.Len(uint(len(members)))
	d.slots = slices.Grow(d.slots[:0], size)[:size]
	clear(d.slots)
	kept := 0
	for _, member := range members {
		slot := int(maphash.String(keySeed, member.Key)) & (size - 1)
		for d.slots[slot] != 0 && members[d.slots[slot]-1].Key != member.Key {
			slot = (slot + 1) & (size - 1)
		}
		if d.slots[slot] == 0 {
			kept++
			d.slots[slot] = uint32(kept)
		}
		members[d.slots[slot]-1] = member
	}
	return kept
}

// keySieve is [keyFilter] for a caller that lists the members, and so can compare the few keys that it catches.
type keySieve [16]uint64

// add reports whether a key with this hash may have been added before.
func (s *keySieve) add(hash uint64) (caught bool) {
	hash = hash * 0x9E3779B97F4A7C15 >> 54
	word, bit := &s[hash>>6], uint64(1)<<(hash&63)
	caught = *word&bit != 0
	*word |= bit
	return caught
}

// mayHave gives up on a large object, for which merging by a hash table is quicker.
func mayHave(members []Member, key string) bool {
	const most = 128
	return len(members) > most || slices.ContainsFunc(members, func(m Member) bool { return m.Key == key })
}

// keyFilter proves the keys of an ordinary object distinct without comparing them.
type keyFilter struct {
	bloom  uint64
	count  uint64
	prints [64]uint32
}

// keyHash digests the length and the last eight bytes of the key s[from:to].
func (s source) keyHash(from, to int) uint64 {
	return s.word(max(from, to-wordSize))&firstBytes(to-from) + uint64(to-from)<<4
}

// add reports whether a key with this hash may have been added before. Past its capacity, any may.
func (f *keyFilter) add(hash uint64) (suspect bool) {
	hash = hash * 0x9E3779B97F4A7C15 >> 40
	for i := f.count & 63 & -(f.bloom >> (hash >> 18) & 1); i > 0; i-- {
		suspect = suspect || f.prints[(i-1)&63] == uint32(hash)
	}
	f.bloom |= 1 << (hash >> 18)
	f.prints[f.count&63] = uint32(hash)
	f.count++
	return suspect || f.count > 64
}
