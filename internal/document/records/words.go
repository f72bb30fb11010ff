package records

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/jsonfile"
	"github.com/sqlite-jsonb/sqlite-jsonb/internal/document/survey"
)

// Size decides most cases. These words settle small files, and streams of documents that each hold an array.
var (
	// usualNames are those that formats and APIs give to their records.
	usualNames = setOf(`data result results items records rows features entry entries hits value values elements
		docs documents edges nodes objects content list response resources graph member members collection payload`)

	// asideNames are of what travels beside the records.
	asideNames = setOf(`meta metadata links link included includes errors warnings facets aggregations
		pagination paging schema fields columns headers context`)

	// columnListNames are of the list that names the cells of rows.
	columnListNames = setOf(`columns cols columnnames columnheaders fields fieldnames header headers meta`)

	pagingWords = setOf(`page pages paging pagination next prev previous cursor offset limit more continuation truncated took`)

	// envelopeWords make up the keys that describe a delivery, and not a thing.
	envelopeWords = setOf(`total count size length num number found per has is start end first last max min index current
		meta metadata info link links self href url token status code ok success error errors message warnings
		type kind object version api jsonrpc schema context odata etag request query params time timestamp timed out
		generated updated at shards score result results items records incomplete copyright license source resource`)

	// idWords end the key of a thing's identity, as in order_id.
	idWords = setOf(`id uuid guid pk`)
	// deliveryIDs are those of the response itself.
	deliveryIDs = setOf(`requestid traceid correlationid`)

	// listType matches the type that a wrapper gives itself, such as FeatureCollection or Bundle.
	listType = regexp.MustCompile(`(?i)(collection|list|bundle|page|feed)(response)?"$`)
	typeKeys = setOf(`type kind object resourcetype`)

	word = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|[\pL\pN]+`)
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// wordsOf splits nextPageToken and next_page_token alike.
func wordsOf(key string) []string {
	words := word.FindAllString(key, -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

func plain(key string) string { return strings.Join(wordsOf(key), "") }

// surroundings is what the members beside a path say.
type surroundings struct {
	data, envelope                         int // how many are of each sort
	pagers                                 int // of the envelope's, how many speak of pages
	hasID, hasCount, isPaged, declaresList bool
}

func surroundingsOf(n *survey.Node, path jsonfile.Path) (s surroundings) {
	for _, step := range path {
		switch {
		case n == nil: // the path led through a map
			return s
		case step.Kind == jsonfile.ByKey:
			for _, field := range n.Fields {
				if field.Key != step.Key {
					s.add(field)
				}
			}
			n = n.Field(step.Key)
		case step.Kind == jsonfile.EveryElement && n.Element != nil:
			n = n.Element
		default:
			return s
		}
	}
	return s
}

func (s *surroundings) add(field *survey.Node) {
	name, words := plain(field.Key), wordsOf(field.Key)
	isUnusual := func(word string) bool { return !envelopeWords[word] && !pagingWords[word] }
	isPaging := func(word string) bool { return pagingWords[word] }
	s.hasID = s.hasID || len(words) > 0 && idWords[words[len(words)-1]] && !deliveryIDs[name] && !slices.ContainsFunc(words, isPaging)
	s.declaresList = s.declaresList || typeKeys[name] && listType.MatchString(field.Example)
	if !asideNames[name] && !deliveryIDs[name] && slices.ContainsFunc(words, isUnusual) {
		s.data++
		return
	}
	s.envelope++
	s.hasCount = s.hasCount || slices.Contains(words, "total") || slices.Contains(words, "count")
	if slices.ContainsFunc(words, isPaging) {
		s.pagers++
	}
	s.isPaged = s.isPaged || asideNames[name] && field.HasContainers() || s.pagers > 0
}
