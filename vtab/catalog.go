package vtab

import "slices"

// Catalog is everything that every connection gets.
var Catalog = slices.Concat(coreEntries, postgresEntries, shapeEntries)

var coreEntries = []Entry{
	arrayElements, arrayElementsText,
	each.named("pg_jsonb_each"), eachText, objectKeys,

	pathQuery, pathQueryTZ, jsonpathQuery,
	pathExists, pathMatch, pathQueryArray, pathQueryFirst,

	jsonTable{}, unnest,

	config, warnings, version,
}

// Each is jsonb_each. It is apart because it hides the table of that name in SQLite 3.51 and later.
var Each Entry = each
