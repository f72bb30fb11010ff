package jsonb

// Memo remembers the index of the last text parsed through it, so that several
// questions about one document scan it once. The zero Memo is ready to use.
type Memo struct {
	text []byte // a copy: the caller's bytes may change between calls
	index
	misses uint
}

const (
	// Shorter text is indexed as fast as it is compared; longer text is too much to hold on to.
	minMemoSize, maxMemoSize = 128, 1 << 20

	// Copying is wasted on a scan that asks one question per document, so after a run of
	// misses only a few documents in each period are kept, to notice when repeats begin.
	memoPatience, memoPeriod, memoKeptPerPeriod = 16, 64, 3
)

// ParseText is [Document.ParseText], without the scan if m has just seen the same text.
func (m *Memo) ParseText(d *Document, text string) (Value, error) { return d.parseText(text, m) }

// ParseBlob is [Document.ParseBlob], likewise.
func (m *Memo) ParseBlob(d *Document, blob string) (Value, error) { return d.parseBlob(blob, m) }

func (m *Memo) recall(text string, into *index) bool {
	if m == nil || string(m.text) != text {
		return false
	}
	m.misses = 0
	into.copyFrom(&m.index)
	return true
}

func (m *Memo) remember(text string, from *index) {
	if m == nil || len(text) < minMemoSize || len(text) > maxMemoSize {
		return
	}
	if m.misses < memoPatience || m.misses%memoPeriod < memoKeptPerPeriod {
		m.text = append(m.text[:0], text...)
		m.copyFrom(from)
	}
	m.misses++
}
