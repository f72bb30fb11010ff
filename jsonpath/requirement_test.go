package jsonpath_test

import (
	"fmt"
	"log"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonpath"
)

func ExamplePath_RequiredToExist() {
	path, err := jsonpath.Compile(`$.items[*] ? (@.qty == 2)`)
	if err != nil {
		log.Fatal(err)
	}
	required := path.RequiredToExist()
	fmt.Println(required.Keys, required.All[0].Keys, required.All[0].Value)
	// Output: [items] [items qty] 2
}

func ExamplePath_RequiredToMatch() {
	path, err := jsonpath.Compile(`$.paid == true || exists($.refund)`)
	if err != nil {
		log.Fatal(err)
	}
	for _, choice := range path.RequiredToMatch().Any {
		fmt.Println(choice.Keys, choice.Value.Exists())
	}
	// Output:
	// [paid] true
	// [refund] false
}
