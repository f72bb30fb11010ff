//go:build !amd64

package jsonb

func withEachKernel(test func()) { test() }
