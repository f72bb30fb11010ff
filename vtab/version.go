package vtab

import (
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/text/release"
)

// Version is the release in which this package's exported names were fixed.
//
// Deprecated: A constant's value is part of the API, so this one stays. SELECT jsonb_version() names the release in use.
const Version = "0.1.0"

// jsonb_version() names this release.
//
//	SELECT jsonb_version();
var version = scalarFunction{
	signature: signature{Name: "jsonb_version"},
	Flags:     pure,
	Call: func(_ *workspace, _ []bridge.Value, result *bridge.Result) error {
		result.SetText(release.Version, 0)
		return nil
	},
}
