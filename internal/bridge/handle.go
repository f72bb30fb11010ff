package bridge

// #include "bridge.h"
import "C"

import (
	"sync"
	"sync/atomic"
)

// handles numbers the Go objects that C holds. Unlike cgo.Handle, finding one takes
// no hashing, and no lock that two connections could contend for.
var handles struct {
	pages atomic.Pointer[[]*[handlesPerPage]any] // a page never moves

	lock sync.Mutex
	free []C.uintptr_t
	last C.uintptr_t // 0 is no handle
}

const handlesPerPage = 256

func slot(handle C.uintptr_t) *any {
	return &(*handles.pages.Load())[handle/handlesPerPage][handle%handlesPerPage]
}

func newHandle(object any) (handle C.uintptr_t) {
	handles.lock.Lock()
	defer handles.lock.Unlock()
	if n := len(handles.free); n > 0 {
		handle, handles.free = handles.free[n-1], handles.free[:n-1]
	} else {
		handles.last++
		handle = handles.last
	}
	var pages []*[handlesPerPage]any
	if current := handles.pages.Load(); current != nil {
		pages = *current
	}
	if int(handle/handlesPerPage) == len(pages) {
		grown := append(pages, new([handlesPerPage]any))
		handles.pages.Store(&grown)
	}
	*slot(handle) = object
	return handle
}

func takeHandle(handle C.uintptr_t) (object any) {
	handles.lock.Lock()
	defer handles.lock.Unlock()
	object, *slot(handle) = *slot(handle), nil
	handles.free = append(handles.free, handle)
	return object
}

// LiveHandles returns how many Go objects C holds, so that tests can find leaks.
func LiveHandles() int {
	handles.lock.Lock()
	defer handles.lock.Unlock()
	return int(handles.last) - len(handles.free)
}

//export jbGoRelease
func jbGoRelease(handle C.uintptr_t) {
	defer func() { _ = recover() }() // a destructor has nowhere to report to
	if object, ok := takeHandle(handle).(interface{ release() }); ok {
		object.release()
	}
}
