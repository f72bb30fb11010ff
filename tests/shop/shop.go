package main

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/lib/pq"
)

type shop struct {
	db  *sql.DB
	out io.Writer
}

var opening = time.Date(2024, 3, 30, 9, 0, 0, 0, time.FixedZone("", 3600))

func (s shop) sell() error {
	for i, sale := range []struct {
		email, profile, items string
		tags                  []string
	}{
		{"ann@example.com", `{"plan": "pro"}`, `[{"sku": "pen", "price": 1.10, "qty": 3}]`, []string{"gift wrap"}},
		{"bo@example.com", `{}`, `[{"sku": "ink", "price": 12, "qty": 1}, {"sku": "nib", "price": 0.35, "qty": 2}]`, []string{}},
		{"ann@example.com", `{"city": "Oslo"}`, `[{"sku": "pad", "price": 2.20, "qty": 1}]`, []string{"rush", "gift wrap"}},
	} {
		var customer int64
		err := s.db.QueryRow(`
			INSERT INTO customers AS c (email, profile) VALUES ($1, $2)
			ON CONFLICT (email) DO UPDATE SET profile = c.profile || excluded.profile
			RETURNING id`, sale.email, []byte(sale.profile)).Scan(&customer)
		if err != nil {
			return err
		}
		_, err = s.db.Exec(`INSERT INTO orders (customer_id, placed_at, items, tags) VALUES ($1, $2, $3, $4)`,
			customer, opening.Add(time.Duration(i*i)*10*time.Hour), sale.items, pq.Array(sale.tags))
		if err != nil {
			return err
		}
	}
	return nil
}

// each calls show after scanning each row into some variables.
func each(rows *sql.Rows, show func(), into ...any) error {
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			return err
		}
		show()
	}
	return rows.Err()
}

func (s shop) showLatest() error {
	rows, err := s.db.Query(`
		SELECT c.email, c.profile, latest.placed_at, latest.tags, c.profile @> $1, c.joined > now() - interval '1 hour'
		FROM customers c
		LEFT JOIN LATERAL (SELECT * FROM orders WHERE customer_id = c.id ORDER BY placed_at DESC LIMIT 1) latest ON true
		ORDER BY c.email`, `{"plan": "pro"}`)
	if err != nil {
		return err
	}
	var (
		email        string
		profile      json.RawMessage
		at           time.Time
		tags         pq.StringArray
		isPro, isNew bool
	)
	return each(rows, func() {
		fmt.Fprintf(s.out, "%s %s %s %q pro=%t new=%t\n", email, profile, at.Format(time.RFC3339), tags, isPro, isNew)
	}, &email, &profile, &at, &tags, &isPro, &isNew)
}

func (s shop) showDays() error {
	rows, err := s.db.Query(`
		SELECT to_char(day, 'Dy DD Mon'), count(t.id), coalesce(sum(t.total), 0)
		FROM generate_series($1::date::timestamp, $1::date + interval '2 days', '1 day') AS day
		LEFT JOIN order_totals t ON date_trunc('day', t.placed_at AT TIME ZONE 'Europe/Oslo') = day
		GROUP BY day ORDER BY day`, opening)
	if err != nil {
		return err
	}
	var day, total string
	var count int
	return each(rows, func() { fmt.Fprintln(s.out, day, count, total) }, &day, &count, &total)
}

func (s shop) refuseDuplicate() error {
	_, err := s.db.Exec(`INSERT INTO customers (email) VALUES ($1)`, "bo@example.com")
	var coded interface{ SQLState() string }
	if !errors.As(err, &coded) {
		return errors.Join(errors.New("a second customer with one email was not refused with a code"), err)
	}
	fmt.Fprintln(s.out, "a duplicate is", coded.SQLState())
	return nil
}

func (s shop) forget() error {
	_, err := s.db.Exec(`DELETE FROM customers c USING orders o WHERE o.customer_id = c.id AND $1 = ANY (o.tags)`, "rush")
	if err != nil {
		return err
	}
	var left pq.Int64Array
	err = s.db.QueryRow(`SELECT array_agg(id ORDER BY id) FROM orders WHERE placed_at >= $1`, opening).Scan(&left)
	fmt.Fprintln(s.out, "orders left:", left)
	return err
}
