package vtab

// postgresEntries are the scalar and aggregate functions that PostgreSQL queries lean on.
var postgresEntries []Entry
