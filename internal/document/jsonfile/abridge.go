package jsonfile

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/nocopy"
	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

const (
	// A container of up to this size is handled whole.
	pieceSize = 256 << 10
	// AbridgedSize is the least that is left of a container that has lost some of its scalars.
	AbridgedSize = pieceSize
	// maxAbridged bounds the memory when a great many containers are long.
	maxAbridged = 16 << 20
)

// abridged reads the next value, and returns a sample of it.
func (r *Reader) abridged() (jsonb.Value, error) {
	r.sample = r.sample[:0]
	if r.abridge(true); r.err != nil {
		return jsonb.Value{}, r.err
	}
	return r.doc.ParseText(nocopy.String(r.sample))
}

// abridge reads the next value, and if it is wanted, adds it to the sample. A long container gives ever
// fewer of its items, so that the sample stays small while the longer of two still gives the longer one.
func (r *Reader) abridge(wanted bool) {
	if !r.isLongerThan(pieceSize) {
		var whole jsonb.Value
		if whole, r.err = r.value(); wanted && r.err == nil {
			r.sample = whole.AppendJSON(r.sample)
		}
		return
	}
	// Each member of a wrapper matters. An object with more of them than this, or with more that are bulky, is a map.
	const mostMembers, mostBulky, bulkySize = 200, 12, 16 << 10
	opener, start := r.first(), len(r.sample)
	before, bulky := opener, 0
	for r.enter(0); r.nextItem(); {
		item := r.innermost()
		stride := int64(1) << min((len(r.sample)-start)/pieceSize, 30)
		isPicked := item.count%stride == 0 || item.isObject && item.count <= mostMembers && bulky < mostBulky
		isKept := wanted && (item.count == 1 || isPicked && len(r.sample) < maxAbridged)
		if isKept {
			r.sample, before = append(r.sample, before), ','
		}
		if isKept && item.isObject {
			r.sample = append(jsonb.AppendQuoted(r.sample, item.key), ':')
		}
		size := len(r.sample)
		if r.abridge(isKept); len(r.sample)-size > bulkySize {
			bulky++
		}
	}
	if wanted && before == opener {
		r.sample = append(r.sample, opener)
	}
	if wanted {
		r.sample = append(r.sample, map[byte]byte{'[': ']', '{': '}'}[opener])
	}
}
