package index

import (
	"hash/maphash"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// maxListedSize is the size in bytes beyond which a list of an object's members would take too much memory.
const maxListedSize = 64 << 10

// mayRepeatKey reports whether two keys of an object have the same hash. It needs only eight bytes for each member.
func mayRepeatKey(object jsonb.Value) bool {
	count := 0
	object.VisitMembers(func(string, jsonb.Value) { count++ })
	seed, hashes := maphash.MakeSeed(), make([]uint64, 0, count)
	object.VisitMembers(func(key string, _ jsonb.Value) { hashes = append(hashes, maphash.String(seed, key)) })
	slices.Sort(hashes)
	return len(slices.Compact(hashes)) < count
}
