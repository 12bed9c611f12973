package lint

import "github.com/biblint/biblint/lint/internal/input"

// LargestText lets tests read small files as dumps are read.
var LargestText = &input.LargestText
