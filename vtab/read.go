package vtab

// Files is the functions that read files. A program must ask for them.
var Files []Entry
