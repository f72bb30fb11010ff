// Package indexmatch has the passes that let a query use an existing index on an expression. SQLite uses such an index
// only where the query has the same expression, but an earlier release or another dialect may have compiled it differently.
//
//	jsonb_cast(x, 'INT') = 5      with an index on jsonb_cast(x, 'INTEGER')
//	jsonb_cast(x, 'INTEGER') = 5
//
// Two words recur here. The spelling of an expression ([SpellingOf]) is what SQLite goes by when it matches an index.
// Its meaning ([MeaningOf]) is the same for all the spellings that releases have printed for one piece of SQL.
//
// An old spelling may give a different result for some values. A pass then uses it only to find rows, and tests those
// again with the current one.
package indexmatch
