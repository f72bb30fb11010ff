package vtab

// shapeEntries describe the shape of a set of documents.
var shapeEntries []Entry
