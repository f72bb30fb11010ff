package jsonb

// Iterator steps through an array. A copy carries on from the same place independently.
type Iterator struct {
	doc     *Document
	at, end int
	extra   int64 // in text, the rank of the next container; in a blob, the children's depth
	inText  bool
}

// Elements returns an iterator over the array v.
func (v Value) Elements() Iterator {
	if v.Kind() != Array {
		return Iterator{}
	}
	return v.iterate()
}

// iterate steps through the children of a parsed container.
func (v Value) iterate() Iterator {
	start := v.offset()
	if v.tag() >= tagTextArray {
		return Iterator{v.doc, start + 1, start + len(v.raw) - 1, v.extra() + 1, true}
	}
	return Iterator{v.doc, start, start + len(v.raw), v.extra() + 1, false}
}

// Next returns the next element, or the zero Value after the last.
func (it *Iterator) Next() Value {
	switch {
	case it.at >= it.end:
		return Value{}
	case it.inText:
		return it.nextText()
	}
	return it.nextBlob()
}

// Integers reads elements into dst for as long as they are integers of up to 16 digits,
// and returns how many it read. It is several times faster than Next and [Value.Int64].
func (it *Iterator) Integers(dst []int64) (count int) {
	// The vector loop leaves some integers to the plain one, which then takes a few before handing back.
	for stride := 4; count < len(dst) && it.at < it.end; stride *= 2 {
		count += it.easyIntegers(dst[count:])
		next, read := dst[count:min(count+stride, len(dst))], 0
		if it.at < it.end && it.inText {
			read = it.textIntegers(next)
		} else if it.at < it.end {
			read = it.blobIntegers(next)
		}
		if count += read; read < len(next) {
			break
		}
	}
	return count
}

// Skip passes over up to n elements, and returns how many there were.
func (it *Iterator) Skip(n int) int {
	skipped := 0
	for skipped < n && it.Next().Exists() {
		skipped++
	}
	if skipped > 0 {
		it.doc.visited += skipped
	}
	return skipped
}

// Len returns the number of elements of the array v. It takes time in proportion.
func (v Value) Len() int {
	it := v.Elements()
	return it.Skip(maxSize)
}

// Index returns the element of v at i, counting from 0, or the zero Value.
func (v Value) Index(i int) Value {
	it := v.Elements()
	if i < 0 || it.Skip(i) < i {
		return Value{}
	}
	return it.Next()
}
