package vtab

import "github.com/sqlite-jsonb/sqlite-jsonb/internal/bridge"

// Version is the release of sqlite-jsonb. The SQL function, the command and the Python package all take it from here.
const Version = "0.2.0"

// jsonb_version() names this release.
//
//	SELECT jsonb_version();
var version = scalarFunction{
	signature: signature{Name: "jsonb_version"},
	Flags:     pure,
	Call: func(_ *workspace, _ []bridge.Value, result *bridge.Result) error {
		result.SetText(Version, 0)
		return nil
	},
}
