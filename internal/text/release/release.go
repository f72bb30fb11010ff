// Package release names this release, for the SQL function, the command and the Python package.
package release

// Version is the release of sqlite-jsonb.
const Version = "0.2.0"
