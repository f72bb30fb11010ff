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

// Lookup returns the value of key in the object v, or the zero Value.
func (v Value) Lookup(key string) Value {
	keys, found := [1]string{key}, [1]Value{}
	v.Pick(keys[:], found[:])
	return found[0]
}

// Pick looks up several keys in one pass over the object v. It sets found[i]
// to the value of keys[i], and leaves it alone if there is no such member.
func (v Value) Pick(keys []string, found []Value) {
	switch v.tag() {
	case tagTextObject:
		v.pickText(keys, found)
	case tagBlobObject:
		v.pickBlob(keys, found)
	case tagMadeObject:
		for _, member := range v.doc.members {
			for i, key := range keys {
				if member.Key == key {
					found[i] = member.Value
				}
			}
		}
	}
}

// sameKey spares most unequal keys of equal length the call that == makes.
func sameKey(a, b string) bool { return len(a) == len(b) && (a == "" || a[0] == b[0] && a == b) }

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

// appendEveryMember keeps duplicates, and reports whether there may be any.
func (v Value) appendEveryMember(dst []Member) (_ []Member, suspect bool) {
	var seen keyFilter
	first := len(dst)
	for it := v.iterate(); it.at < it.end; {
		var key string
		var value Value
		if it.inText {
			key, value = it.nextTextMember()
		} else {
			key, value = it.nextBlobMember()
		}
		if !value.Exists() {
			break
		}
		suspect = suspect || seen.add(key)
		dst = append(dst, Member{key, value})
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

// keyFilter proves the keys of an ordinary object distinct without comparing them.
type keyFilter struct {
	bloom  [4]uint64
	count  int
	prints [44]uint16
}

// add reports whether key may have been added before. Past its capacity, any key may.
func (f *keyFilter) add(key string) bool {
	if f.count >= len(f.prints) {
		return true
	}
	var ends uint64
	switch n := len(key); {
	case n >= 8:
		ends = load64(key) ^ bits.RotateLeft64(load64(key[n-8:]), 29)
	case n >= 4:
		ends = load32(key) | load32(key[n-4:])<<32
	case n > 0:
		ends = uint64(key[0]) | uint64(key[n/2])<<8 | uint64(key[n-1])<<16
	}
	const mix = 0x9E3779B97F4A7C15
	high, low := bits.Mul64(ends^uint64(len(key))<<24, mix)
	hash := high ^ low
	word, bit, fingerprint := &f.bloom[hash>>62], uint64(1)<<(hash>>56&63), uint16(hash>>32)
	if *word&bit != 0 && slices.Contains(f.prints[:f.count], fingerprint) {
		return true
	}
	*word |= bit
	f.prints[f.count] = fingerprint
	f.count++
	return false
}
