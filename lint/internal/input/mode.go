package input

// Mode is what a reader is for.
type Mode uint8

// The modes.
const (
	Checking Mode = iota
	// CheckingByRecord makes a graph of each named graph of N-Quads and TriG, and of each top-level description of RDF/XML.
	CheckingByRecord
	// Fixing keeps every text whole, as a repair is checked against that.
	Fixing
	FixingByRecord
	// Validating repairs nothing, and places only the readers' own problems.
	Validating
	// ValidatingWithPlaces is for shapes that look at the text.
	ValidatingWithPlaces
	// Loading reads shapes and ontologies.
	Loading
	// Editing reads a file as one document, or as one to a line, and looks for no envelope.
	Editing
)

// LargestText is the size beyond which a check keeps N-Triples and N-Quads compressed. That costs a second
// reading of the parts that have findings. It is a variable so that tests can lower it.
var LargestText int64 = 256 << 20

func (m Mode) isStrict() bool { return m == Validating || m == ValidatingWithPlaces }

func (m Mode) isByRecord() bool { return m == CheckingByRecord || m == FixingByRecord }

// skipsNamed reports whether what is not RDF is skipped even if it was given by name.
func (m Mode) skipsNamed() bool { return m == Checking || m == Fixing || m.isByRecord() }

// largestText is 0 if there is none.
func (m Mode) largestText() int64 {
	switch m {
	case Checking, CheckingByRecord, ValidatingWithPlaces:
		return LargestText
	case Validating: // no part is read twice
		return LargestText / 4
	}
	return 0
}
