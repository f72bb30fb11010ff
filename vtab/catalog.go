package vtab

// Catalog is everything that every connection gets.
var Catalog = []Entry{everyFunction, collations{}, staleWarnings{}}

var everyFunction = bundleOf(
	arrayElements, arrayElementsText, pgEach, eachText, objectKeys,

	pathQueries, jsonpathQuery,

	jsonTable{}, unnest, series, storedHelpers{},

	builtins{},
	postgres18Containers, evaluate, takeShortcut, followChain, markJSON,

	orderedAggregate, shapeTree, suggestTable,

	tumbleStart, tumbleEnd, eventTime, matviewSum, matviewAdd, matviewResult, matviewGuard, matviewWarnings, matviewValid,
	matviewSkipped, matviewDocument, matviewDigest, matviewSubtype, matviewWithSubtype, jsonbCheck,
	ownerHealth, format2Health, extensionIsLoaded,

	indexTerms{}, indexUnpack, indexPostings, indexRanges{}, indexSearch,

	config, warnings, version,
)

// Each is jsonb_each. It is apart because it hides the table of that name in SQLite 3.51 and later.
var Each Entry = bundleOf(each)
