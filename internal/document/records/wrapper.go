package records

// evidence is what tells a wrapper from a record that has a list in it.
type evidence struct {
	surroundings
	hasUsualName bool
	each         float64 // items to a document
	share        float64 // of the bytes that is in any collection
	ownShare     float64 // and in this one
}

// isWrapperOf reports whether the documents are there only to carry c.
func (s *Sample) isWrapperOf(c collection, all []collection) bool {
	var collected int64
	for _, other := range all {
		if !other.isInsideArray {
			collected += other.bytes
		}
	}
	e := evidence{
		surroundings: surroundingsOf(s.root, c.path),
		hasUsualName: c.hasUsualName(),
		each:         float64(c.records.Total()) / float64(s.documents),
		share:        float64(collected) / float64(s.root.Bytes),
		ownShare:     float64(c.bytes) / float64(s.root.Bytes),
	}
	switch {
	case 3*c.count < 2*s.documents: // too many documents would be left out whole
		return false
	case e.declaresList && e.hasUsualName:
		return true
	case c.records.Total() == 0 && len(all) == 1 && e.fitsAnEmptyPage():
		return s.isOneToAFile()
	case !c.holdsObjects():
		isMain := e.ownShare >= 0.8 && e.each >= many && s.documents == 1 || e.isBare() && e.hasUsualName
		return s.isOneToAFile() && isMain
	case !s.isOneToAFile():
		return e.fitsAPage() || s.documents == 1 && e.isBulky() && e.each >= many*many
	case e.isBare():
		return e.hasUsualName || e.share >= 0.5
	}
	// An order has items too.
	e.hasUsualName = e.hasUsualName && c.name() != "items"
	if s.documents == 1 {
		return e.fitsALoneWrapper()
	}
	return e.isBulky() && (!e.hasID || c.hasUsualName()) || e.hasUsualName && !e.hasID && e.each > 2
}

// isBare reports whether nothing beside the collection is data.
func (e evidence) isBare() bool { return e.data == 0 && !e.hasID }

func (e evidence) isBulky() bool { return e.share >= 0.8 && e.each >= many }

func (e evidence) fitsAnEmptyPage() bool {
	return e.isBare() && (e.hasCount || e.isPaged || e.envelope == 0)
}

// fitsAPage is for one document in a stream of them.
func (e evidence) fitsAPage() bool {
	if !e.hasUsualName {
		return e.isBare() && e.pagers > 1 // an event may have a page too
	}
	return e.isBare() && (e.isPaged || e.envelope == 0 && e.each > 1 || e.each >= many)
}

// fitsALoneWrapper is for the only document there is.
func (e evidence) fitsALoneWrapper() bool {
	const fewDetails = 3
	switch {
	case e.isBulky(), e.hasUsualName && (e.each > 1 || !e.hasID):
		return true
	case e.hasID || e.each < 2:
		return false
	}
	return e.share >= 0.5 || e.share >= 0.25 && e.data <= fewDetails
}
