package index

import (
	"strconv"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/store/track"
)

// A row is missing if one of its terms does not lead to it. Stray postings count as one extra row, however many.
// The terms of a row that is gone are not extra: REPLACE may leave them, and they only take space.
const difference = `
	WITH "$wanted" AS MATERIALIZED ({wanted}),
	"$held" AS NOT MATERIALIZED (SELECT * FROM {allPostings} UNION ALL SELECT * FROM {allRecent})
	SELECT
		(SELECT count(*) FROM "$wanted" AS w WHERE EXISTS (
			SELECT 1 FROM json_each({unpack}(w.packed)) AS u WHERE NOT EXISTS (
				SELECT 1 FROM "$held" AS p
				WHERE p.term = u.value AND p.block = w.id >> 6 AND p.bits & (1 << (w.id & 63))))),
		max(
			(SELECT count(*) FROM (SELECT id, packed FROM {allTerms} EXCEPT SELECT id, packed FROM "$wanted")
				WHERE id NOT IN ({orphans})),
			EXISTS (
				SELECT 1 FROM (
					SELECT term, block, bits, 0 AS due FROM "$held"
					UNION ALL SELECT term, block, 0, bits FROM ({justified}))
				GROUP BY term, block HAVING sum(bits) & ~sum(due)))`

// Check compares the index with its table. The finding has no problem if they agree.
func (x *Index) Check(db track.Database) (track.Finding, error) {
	finding := track.Finding{Name: x.Name, Kind: kind, Missing: -1, Extra: -1}
	advice := "; run REINDEX " + quote(x.Name)
	fault, err := x.Fault(db)
	if fault != "" {
		finding.Problem = x.described() + " is stale, because " + fault.Reason() + advice
		return finding, err
	}
	t, err := x.tracker(db)
	if err != nil {
		return finding, err
	}
	counts, err := db.Rows(x.SQL(difference, "wanted", x.termsOfAll(t), "unpack", UnpackFunction,
		"allPostings", x.Qualified(PostingsRole), "allRecent", x.Qualified(RecentRole),
		"allTerms", x.Qualified(TermsRole), "justified", x.postingsOfAll(), "orphans", t.Orphans()))
	if err != nil {
		return finding, err
	}
	finding.Missing, _ = strconv.ParseInt(counts[0][0], 10, 64)
	finding.Extra, _ = strconv.ParseInt(counts[0][1], 10, 64)
	if finding.Missing+finding.Extra > 0 {
		finding.Problem = x.described() + " differs from its table" + advice
	}
	return finding, nil
}
