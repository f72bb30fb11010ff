package pgjsonb

import "testing"

func TestNumberInSortKey(t *testing.T) {
	for _, want := range []string{"0", "7", "-7", "1200", "0.5", "-0.005", "123.456", "100000000000000000000000000000001"} {
		if got, isNumber := NumberInSortKey(appendNumberKey(nil, want)); !isNumber || got != want {
			t.Errorf("got %q, %v, want %s", got, isNumber, want)
		}
	}
	for _, key := range [][]byte{nil, {rankTrue}, appendTextKey([]byte{rankString}, "12"), appendNumberKey(nil, "1e500")} {
		if got, isNumber := NumberInSortKey(key); isNumber {
			t.Errorf("%x gave %s", key, got)
		}
	}
}
