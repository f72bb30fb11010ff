package track

// Finding is a row of jsonb_check: an owner that is stale, or that differs from its table.
type Finding struct {
	Name, Kind, Problem string
	// Missing and Extra count the rows that it lacks, and that it should not have. They are -1 if that is not known.
	Missing, Extra int64
}

// Auditor is what a connection's owner offers to the SQL functions, which are below it.
type Auditor interface {
	// Unrefused returns the owners that are known to be stale, unless the host refuses to read those.
	Unrefused() []Finding
	// Check compares an owner with its table, or each for no name.
	Check(name string) ([]Finding, error)
}
