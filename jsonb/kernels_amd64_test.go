package jsonb

// withEachKernel runs test with this processor's kernels, and then with the portable ones.
func withEachKernel(test func()) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	test()
	useAVX2 = false
	test()
}
