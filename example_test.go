package sqlitejsonb_test

import (
	"database/sql"
	"fmt"
	"log"

	"github.com/mattn/go-sqlite3"

	sqlitejsonb "github.com/sqlite-jsonb/sqlite-jsonb"
)

func Example() {
	db, err := sql.Open("sqlite3_jsonb", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	order := `{"items": [{"sku": "A", "qty": 2}, {"sku": "B", "qty": 20}]}`
	rows, err := db.Query(`SELECT sku, qty FROM JSON_TABLE(?, '$.items[*]' COLUMNS (sku TEXT, qty INT))`, order)
	if err != nil {
		log.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var sku string
		var qty int
		if err := rows.Scan(&sku, &qty); err != nil {
			log.Fatal(err)
		}
		fmt.Println(sku, qty)
	}
	if err := rows.Err(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// A 2
	// B 20
}

func ExampleFromJSON() {
	db, err := sql.Open("sqlite3_jsonb", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	type item struct {
		SKU string `json:"sku"`
		Qty int    `json:"qty"`
	}
	var bulk item
	items := sqlitejsonb.AsJSON([]item{{"A", 2}, {"B", 20}})
	err = db.QueryRow(`SELECT jsonb_path_query_first(?, '$[*] ? (@.qty > 9)')`, items).Scan(sqlitejsonb.FromJSON(&bulk))
	fmt.Println(bulk, err)
	// Output: {B 20} <nil>
}

func ExampleRegister() {
	sql.Register("my_sqlite", &sqlite3.SQLiteDriver{ConnectHook: sqlitejsonb.Register})
	db, err := sql.Open("my_sqlite", ":memory:")
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	var keys string
	err = db.QueryRow(`SELECT group_concat(key) FROM jsonb_object_keys('{"b": 1, "a": 2}')`).Scan(&keys)
	fmt.Println(keys, err)
	// Output: b,a <nil>
}
