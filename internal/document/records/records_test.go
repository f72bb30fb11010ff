package records

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
)

// look takes each text for a file.
func look(t *testing.T, texts ...string) *Sample {
	t.Helper()
	contents := map[string]string{}
	var names []string
	for i, text := range texts {
		names = append(names, fmt.Sprint(i))
		contents[names[i]] = text
	}
	open := func(name string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(contents[name])), nil }
	sample, err := Look(jsonfile.NewReader(names, jsonfile.Options{Open: open, Abridge: true}))
	if err != nil {
		t.Fatal(err)
	}
	return sample
}

func repeated(item string, count int) string {
	return "[" + strings.Repeat(item+",", count-1) + item + "]"
}

func TestWhereTheRecordsAre(t *testing.T) {
	// In each text, @n is n objects, and | parts the files.
	objects := strings.NewReplacer("@50", repeated(`{"id":1,"name":"some name"}`, 50), "@3", repeated(`{"id":1,"name":"some name"}`, 3),
		"@1", `[{"id":1,"name":"some name"}]`)
	for _, c := range []struct{ name, text, want string }{
		{"an array", `@3`, `$`},
		{"a wrapper", `{"meta":{"page":1},"data":@3}`, `$.data[*]`},
		{"a wrapper of one", `{"count":1,"results":@1}`, `$.results[*]`},
		{"a wrapper of none", `{"count":0,"results":[]}`, `$.results[*]`},
		{"a deep wrapper", `{"took":3,"result":{"total":3,"hits":@3}}`, `$.result.hits[*]`},
		{"a wrapper of any name", `{"3166-1":@3}`, `$."3166-1"[*]`},
		{"a wrapper with details", `{"shop":"x","owner":"y","books":@3}`, `$.books[*]`},
		{"a reply with an id", `{"jsonrpc":"2.0","id":1,"result":@3}`, `$.result[*]`},
		{"a wrapper with a quota", `{"items":@3,"quota":300}`, `$.items[*]`},
		{"a wrapper with an id", `{"id":7,"name":"chat","messages":@50}`, `$.messages[*]`},
		{"a wrapper in an array", `{"results":[{"name":"q","series":@50}]}`, `$.results[*].series[*]`},
		{"the largest", `{"users":@3,"posts":[{"title":"a title of some length, and more","body":"x"},{"title":"and another of those"},{"title":"a third"}]}`, `$.posts[*]`},
		{"not what is included", `{"data":@3,"included":@50}`, `$.data[*]`},
		{"bundles", `{"resourceType":"Bundle","id":"a","entry":@1}` + "\n" + `{"resourceType":"Bundle","id":"b","entry":@3}`, `$.entry[*]`},
		{"pages in a file", `{"next":"x","items":@3} {"next":null,"items":@1}`, `$.items[*]`},
		{"a page to a file", `{"page":1,"people":@3}|{"page":2,"people":@3}`, `$.people[*]`},
		{"pages of any name", `{"page":1,"total_pages":2,"people":@3} {"page":2,"total_pages":2,"people":@1}`, `$.people[*]`},
		{"an empty page", `{"total":0,"people":[]}`, `$.people[*]`},
		{"arrays of records", "@3\n@3", `$[*]`},
		{"an array of those", `[@3,@3]`, `$[*][*]`},
		{"a header and the records", `[{"page":1},@3]`, `$[1][*]`},
		{"rows as arrays", `{"columns":["a","b"],"data":[[1,2],[3,4]]}`, `$.data[*]`},

		{"a map", `{"ann":{"age":1},"bob":{"age":2}}`, `$.*`},
		{"a map by id", `{"version":1,"users":{"17":{"a":1},"23":{"b":2}}}`, `$.users.*`},
		{"a lock file", `{"name":"x","packages":{"":{"name":"x"},"node_modules/a":{"version":"1.0.0","license":"MIT"}}}`, `$.packages.*`},
		{"a map by name", `{"name":"x","dependencies":{"a":{"version":"1"},"b":{"version":"2","dev":true},"c":{"version":"3"}}}`, `$.dependencies.*`},
		{"a map of one", `{"query":{"pages":{"736":{"title":"x"}}}}`, `$.query.pages.*`},
		{"a map of one day", `{"count":3,"sightings":{"2024-01-31":@3}}`, `$.sightings.*[*]`},
		{"a map by made-up ids", `{"-Nz207QC18rEF3BcAwwR":{"a":1},"-NPRHznLWSEKKQh8KqRp":{"b":2}}`, `$.*`},
		{"a list with a number for a name", `{"4217":@3}`, `$."4217"[*]`},
		{"a small map", `{"users":{"ann":{"age":1,"town":"x"},"bob":{"age":2}}}`, `$.users.*`},
		{"a dictionary", `{"US":"United States","FR":"France","DE":"Germany"}`, `$.*`},
		{"groups by name", `{"Paris":@3,"Rome":@1}`, `$.*[*]`},
		{"lists that are alike", `{"tags":@1,"shops":@3,"products":@50}`, `$.products[*]`},
		{"a map of groups", `{"2024-01":@3,"2024-02":@1}`, `$.*[*]`},
		{"small maps beside the records", `{"a":{"1":"x","2":"y"},"b":{"1":"x","2":"y"},"c":{"1":"x","2":"y"},"d":{"1":"x","2":"y"},"shows":@50}`, `$.shows[*]`},

		{"one order", `{"id":1,"customer":"x","items":@3}`, `$`},
		{"one order with its number", `{"order_id":1,"lines":@3,"to":{"billing":{"zip":1},"shipping":{"zip":2}}}`, `$`},
		{"orders in a file", `{"total":1,"items":@3} {"total":2,"items":@3}`, `$`},
		{"an order to a file", `{"number":1,"customer":"x","items":@3}|{"number":2,"customer":"y","items":@3}`, `$`},
		{"an array of one order", `[{"customer":"x","lines":@50}]`, `$`},
		{"events", `{"user":"x","data":@50} {"user":"y","data":@50}`, `$`},
		{"events on pages", `{"page":"/a","clicks":@3} {"page":"/b","clicks":@3}`, `$`},
		{"a reply with no errors", `{"type":"x","version":1,"errors":[]}`, `$`},
		{"settings", `{"name":"x","tags":["a","b"],"server":{"port":1},"client":{"retries":2}}`, `$`},
		{"a tree", `{"name":"a","children":[{"name":"b","children":[{"name":"c"}]},{"name":"d"},{"name":"e"}]}`, `$`},
		{"a wrapper among records", `{"data":@50}|{"a":1}|{"a":2}`, `$`},
	} {
		if got := look(t, strings.Split(objects.Replace(c.text), "|")...).Path().String(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTheLongerOfTwoLongArraysIsChosen(t *testing.T) {
	text := fmt.Sprintf(`{"images":%s,"notes":%s,"kinds":[{}]}`, repeated(`{"file":"abcdefgh"}`, 60_000), repeated(`{"box":[1,2,3,4]}`, 200_000))
	if got := look(t, text).Path().String(); got != "$.notes[*]" {
		t.Errorf("got %s", got)
	}
}

func TestAGivenPathIsCompleted(t *testing.T) {
	sample := look(t, `{"list":[1],"map":{"1":{},"2":{}},"one":{"a":1}}`)
	for key, want := range map[string]string{"list": "$.list[*]", "map": "$.map.*", "one": "$.one", "none": "$.none"} {
		if got := sample.Completed(jsonfile.Path{{Key: key}}).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
