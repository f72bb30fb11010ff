package track

// Finding is a row of jsonb_check: an owner that is stale, or that differs from its table.
type Finding struct {
	Name, Kind, Problem string
	// Missing and Extra count the rows that it lacks, and that it should not have. They are -1 if that is not known.
	Missing, Extra int64
}

// Auditor is implemented by package host. It lets the SQL functions, which cannot import that, check views and indexes.
type Auditor interface {
	// Unrefused returns the views that are known to be stale, in a host that cannot refuse to read them.
	Unrefused() []Finding
	// Check compares the owner of this name with its table. With an empty name, it compares every owner.
	Check(name string) ([]Finding, error)
}
