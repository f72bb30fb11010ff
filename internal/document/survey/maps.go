package survey

import (
	"regexp"
	"slices"

	"github.com/sqlite-jsonb/sqlite-jsonb/jsonb"
)

// An object is used as a map when its keys are data, and not names. Three things show it: how the
// keys are spelled, that they differ from one object to the next, and that the values are alike.

// crowd is so many keys that nobody chose them as names, if their values are alike.
const crowd = 256

// setting is where a node lies.
type setting struct {
	isRoot, isRecord bool
	isSole           bool // there is one document, and no array or map lies on the way from it
}

// findMaps settles which objects are maps, from the top down.
func (n *Node) findMaps(at setting) {
	if n.Values == nil && n.looksLikeMap(at) {
		n.becomeMap()
	}
	for _, child := range n.children() {
		child.findMaps(setting{isSole: at.isSole && child != n.Element && child != n.Values})
	}
}

func (n *Node) looksLikeMap(at setting) bool {
	switch {
	case n.isStruct || len(n.Fields) == 0:
		return false
	case n.shareOfFields((*Node).HasContainers) > 0.5:
		return n.hasDataKeys() || n.isMapOfContainers(at)
	}
	return n.isMapOfScalars(at)
}

func (n *Node) isMapOfContainers(at setting) bool {
	keys, objects := len(n.Fields), n.Counts[jsonb.Object]
	keysAreFixed := objects > 2 && n.presence() > 0.5 || objects == 2 && n.presence() > 0.75 || at.isRecord && objects <= 2
	namesItsLists := n.shareOfFields(func(field *Node) bool { return field.Has(jsonb.Array) && field.isPlural() }) >= 0.5
	if keys < n.fewestAlikeKeys(at) || (keysAreFixed || namesItsLists) && keys < crowd {
		return false
	}
	const manyKeys = 10
	enough := 0.7
	switch {
	case keys >= manyKeys || n.isPlural():
		enough = 0.4
	case keys > 2:
		enough = 0.55
	}
	return n.likeness() >= enough || n.isSparse()
}

// fewestAlikeKeys returns how many it takes to make a map. Billing and shipping are alike too, and so are small, medium and large.
func (n *Node) fewestAlikeKeys(at setting) int {
	switch {
	case at.isSole && (at.isRoot || n.isPlural()):
		return 2
	case at.isSole, n.isPlural() && n.Counts[jsonb.Object] > 1:
		return 3
	}
	return 6
}

var plural = regexp.MustCompile(`(?i)([^siu]s|data|people|children)$`)

// isPlural reports whether n's own key is a word for many things.
func (n *Node) isPlural() bool { return plural.MatchString(n.Key) }

func (n *Node) isMapOfScalars(at setting) bool {
	const dictionaryKeys, someKeys = 30, 8
	keys, objects := len(n.Fields), n.Counts[jsonb.Object]
	keysAreFixed := objects > 2 && n.presence() > 0.9
	isSeenOnce := func(field *Node) bool { return field.Total() == 1 }
	switch {
	case n.hasDataKeys():
		return !keysAreFixed || keys >= 2*someKeys
	case !n.hasOneKind():
		return false
	case n.isSparse(), at.isSole && (keys >= dictionaryKeys || n.hasCodesForKeys()):
		return true
	case at.isRoot:
		return false
	case n.holdsVersions():
		return !keysAreFixed
	}
	return keys >= someKeys && n.presence() <= 0.35 && n.shareOfFields(isSeenOnce) >= 0.5 && !n.hasSteadyKey()
}

var (
	// dataKey matches ids, dates, versions, hashes, addresses and paths.
	dataKey = regexp.MustCompile(`^$|^-?\d|@.+\.|^\S*/\S*$`)
	// plainlyDataKey matches those that need no others to bear them out: dates, hashes and the ids that Firebase makes.
	plainlyDataKey = regexp.MustCompile(`^\d{4}-\d\d-\d\d|^[0-9a-fA-F-]{16,}$|^-[A-Z][\w-]{18}$`)
	digits         = regexp.MustCompile(`^\d+$`)
)

func (n *Node) hasDataKeys() bool {
	if len(n.Fields) == 1 {
		// A lone number may be the name of a list, as of the standard that it follows.
		only := n.Fields[0]
		return plainlyDataKey.MatchString(only.Key) || digits.MatchString(only.Key) && only.Only() == jsonb.Object
	}
	isName := func(field *Node) bool {
		return !dataKey.MatchString(field.Key) && !plainlyDataKey.MatchString(field.Key)
	}
	return len(n.Fields) > 0 && !slices.ContainsFunc(n.Fields, isName)
}

var code = regexp.MustCompile(`^([A-Z]{2,3}|[a-z]{2}[-_][A-Z]{2})$`)

// hasCodesForKeys reports whether the keys are like those of countries, currencies and locales.
func (n *Node) hasCodesForKeys() bool {
	return len(n.Fields) > 2 && n.shareOfFields(func(field *Node) bool { return code.MatchString(field.Key) }) == 1
}

var (
	version      = regexp.MustCompile(`^"(([~^]|[<>=~]=?) ?v?\d|\*"|v?\d+\.\d+\.[\dx]+(-.*)?")`)
	versionRange = regexp.MustCompile(`^"[~^]v?\d+\.\d`)
)

// holdsVersions reports whether the values are versions, as in a list of dependencies.
func (n *Node) holdsVersions() bool {
	if len(n.Fields) == 1 {
		return versionRange.MatchString(n.Fields[0].Example)
	}
	return n.shareOfFields(func(field *Node) bool { return version.MatchString(field.Example) }) >= 0.8
}

// isSparse reports whether there are many keys, each seldom there, with values of one kind.
func (n *Node) isSparse() bool {
	const manyKeys = 30
	return len(n.Fields) >= manyKeys && n.presence() < 0.1 && n.hasOneKind() && !n.hasSteadyKey()
}

func (n *Node) hasOneKind() bool {
	return n.shareOfFields(func(field *Node) bool { return field.Only() == n.Fields[0].Only() }) == 1
}

// hasSteadyKey reports whether nearly all the objects have some key, as records have an id.
func (n *Node) hasSteadyKey() bool {
	return slices.ContainsFunc(n.Fields, func(field *Node) bool { return 10*field.Total() >= 9*n.Counts[jsonb.Object] })
}

// presence returns the share of the objects that have a key, on average.
func (n *Node) presence() float64 {
	var present int64
	for _, field := range n.Fields {
		present += field.Total()
	}
	return float64(present) / float64(len(n.Fields)) / float64(n.Counts[jsonb.Object])
}

func (n *Node) shareOfFields(test func(*Node) bool) float64 {
	count := 0
	for _, field := range n.Fields {
		if test(field) {
			count++
		}
	}
	return float64(count) / float64(len(n.Fields))
}
