package lint

// LargestText lets tests read small files as dumps are read.
var LargestText = &largestText
