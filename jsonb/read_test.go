package jsonb

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/testing/jsongen"
)

// readAll reads v through every accessor into what encoding/json would give,
// and holds the accessors to one another for as long as no damage has been met.
func readAll(t *testing.T, v Value) any {
	check := func(what string, got, want any) {
		if v.Err() == nil && !reflect.DeepEqual(got, want) {
			t.Fatalf("%s of %s is %v, want %v", what, v, got, want)
		}
	}
	switch v.Kind() {
	case Array:
		all := []any{}
		for it := v.Elements(); ; {
			ahead, run := it, make([]int64, 9)
			for _, n := range run[:it.Integers(run)] {
				all = append(all, readAll(t, ahead.Next()))
				check("a run's integer", fmt.Sprint(n), strings.Replace(fmt.Sprint(all[len(all)-1]), "-0", "0", 1))
			}
			element := it.Next()
			if !element.Exists() {
				check("Len", v.Len(), len(all))
				return all
			}
			check("Index", v.Index(len(all)).raw, element.raw)
			all = append(all, readAll(t, element))
		}
	case Object:
		all, members := map[string]any{}, v.AppendMembers(nil)
		var record Record
		record.Add([]Key{NewKey("\"no\": such key")}, Field{})
		for _, member := range members {
			all[member.Key] = readAll(t, member.Value)
			check("Lookup "+member.Key, v.Lookup(member.Key).String(), member.Value.String())
			record.Add([]Key{NewKey(member.Key)}, Field{})
		}
		record.Read(v)
		check("a missing key", record.Member(0).Exists(), false)
		for i, member := range members {
			check("a record's "+member.Key, record.Member(1+i).String(), member.Value.String())
			checkFields(check, v, member)
		}
		check("the count of keys", len(members), len(all))
		return all
	case Number:
		check("comparing with itself", CompareNumbers(v, v), 0)
		if f, err := json.Number(v.NumberText()).Float64(); err == nil {
			got, _ := v.Float64()
			check("Float64", got, f)
		}
		return json.Number(v.NumberText())
	case String:
		check("Unquoted", v.Unquoted(new([]byte)), v.Text())
		return v.Text()
	case Bool:
		return v.IsTrue()
	}
	return nil
}

// checkFields holds whatever a Record takes from a member to what the member's own accessors say.
func checkFields(check func(what string, got, want any), object Value, member Member) {
	var record Record
	var got struct {
		text       string
		int, truth int64
		float      float64
	}
	var missed [4]bool
	for i, f := range []Field{{Text: &got.text}, {Int: &got.int}, {Float: &got.float}, {Truth: &got.truth}} {
		f.Least, f.Most, f.Missed = -1<<62, 1<<62, &missed[i]
		record.Add([]Key{NewKey(member.Key)}, f)
	}
	record.Read(object)
	v := member.Value
	n, isInteger := v.Int64()
	f, roundTrips := v.Float64()
	check("the fields taken", [...]bool{
		missed[0] || v.Kind() == String && v.Text() == got.text, missed[1] || isInteger && n == got.int,
		missed[2] || roundTrips && f == got.float, missed[3] || v.Kind() == Bool && v.IsTrue() == (got.truth == 1),
	}, [...]bool{true, true, true, true})
}

func decode(text string) (value any, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return value, err
}

// checkReading holds every reading of input, and what it is written as, to encoding/json and to every other kernel.
func checkReading(t *testing.T, input string) (value any, err error) {
	var outcomes []string
	withEachKernel(func() {
		var root Value
		if root, err = new(Document).ParseBlob(input); err != nil {
			outcomes = append(outcomes, err.Error())
			return
		}
		written := root.JSONIn(new([]byte))
		damagedInWriting := root.Err() != nil
		value = readAll(t, root)
		if err = root.Validate(); err != nil {
			outcomes = append(outcomes, fmt.Sprint(damagedInWriting))
			if damagedInWriting {
				return
			}
		}
		if again, decodeErr := decode(written); decodeErr != nil || err == nil && !reflect.DeepEqual(again, value) {
			t.Fatalf("%q is written as %s (%v), but read as %v", input, written, decodeErr, value)
		}
		if err == nil {
			outcomes = append(outcomes, written)
		}
	})
	if outcomes[0] != outcomes[len(outcomes)-1] {
		t.Fatalf("the kernels differ on %q: %q", input, outcomes)
	}
	return value, err
}

func TestTextAndBlobsReadAsEncodingJSONDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		text := jsongen.Document(random)
		want, _ := decode(text)
		blob := jsongen.Blob(random, text)
		for _, input := range []string{text, blob} {
			if got, err := checkReading(t, input); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%q reads as %v, %v; want %v", input, got, err, want)
			}
		}
		_, _ = checkReading(t, jsongen.Damage(random, text))
		_, _ = checkReading(t, jsongen.DamageBlob(random, blob))
	}
}

func TestRunsOfIntegersOfEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		elements := make([]string, 60)
		for i := range elements {
			elements[i] = jsongen.Pick(random, []string{"", "", "", "", " ", "\n   ", "-"}) + fmt.Sprint(random.Int64()>>random.IntN(63))
		}
		text := "[" + strings.Join(elements, ",") + "]"
		want, _ := decode(text)
		for _, input := range []string{text, jsongen.Blob(random, text)} {
			if got, err := checkReading(t, input); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("%q reads as %v, %v", input, got, err)
			}
		}
	}
}

func TestKeysThatDifferInOneByte(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, size := range []int{1, 7, 8, 9, 15, 16, 17, 25, 70, 300} {
		members := []string{`"` + strings.Repeat("k", size+1) + `":"` + strings.Repeat("v", 1000*size) + `"`}
		for i := range min(size, 80) {
			members = append(members, fmt.Sprintf(`"%sx%s":%d`, strings.Repeat("k", i), strings.Repeat("k", size-1-i), i))
		}
		text := "{" + strings.Join(members, ",") + "}"
		for _, input := range []string{text, jsongen.Blob(random, text)} {
			if got, err := checkReading(t, input); err != nil || len(got.(map[string]any)) != len(members) {
				t.Fatalf("keys of %d bytes: %v", size, err)
			}
			if root, _ := new(Document).ParseBlob(input); root.Lookup(strings.Repeat("k", size)).Exists() {
				t.Errorf("found a key of %d bytes that is not there", size)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add(`{"a":[1,22,-0.5e3,"\u00e9\\",true,null,{}], "a rather long key" : [ ], "a":2}`)
	f.Fuzz(func(t *testing.T, text string) {
		checkIndex(t, text)
		_, _ = checkReading(t, " "+text)
	})
}

func FuzzBlob(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		f.Add(jsongen.Blob(random, jsongen.Document(random)))
	}
	f.Fuzz(func(t *testing.T, blob string) {
		_, _ = checkReading(t, blob)
		// Most edits of a blob spoil its first size, which this mends.
		_, _ = checkReading(t, string([]byte{0xDC - byte(len(blob)&1), byte(len(blob) >> 8), byte(len(blob))})+blob)
	})
}
