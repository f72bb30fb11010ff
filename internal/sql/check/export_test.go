package check

// WithoutScanWord runs work while the scan knows nothing of a word, which must be in lower case.
func WithoutScanWord(word string, work func()) {
	defer func(r role) { roles[word] = r }(roles[word])
	roles[word] &= reservedWord
	work()
}
