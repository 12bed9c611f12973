package turtle_test

import (
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/rdf/turtle"
)

// Each line of these starts as if a part could.
var dividable = map[turtle.Dialect]string{
	turtle.Turtle: header + `:a :p _:shared , [ :q ( 1 2 ) ] .
# a comment that ends like a statement.
:b :p """one.
:c :p :d .
three""" ; # another.
:q "x"@en .
@prefix : <urn:y:> .
:a :p _:shared .
BASE <http://x.example/a/>
<b> :p <../c> .
@base <d/> .
<b> bf:p "1"^^:t .
[ :p :q ] .
`,
	turtle.TriG: header + `:a :p :b .
:g { :a :p _:x .
:b :p :c .
}
GRAPH :h { :a :p _:x }
{ :a :q :b . }
:c :p :d .
`,
	turtle.NQuads: `<urn:a> <urn:p> _:x .
_:x <urn:p> "a." <urn:g> .
# a comment.
_:x <urn:p> "b"@en _:g .
<urn:a> <urn:q> <urn:b> .
`,
}

func TestPartsChangeNothing(t *testing.T) {
	for dialect, once := range dividable {
		sound := strings.Repeat(once, 4)
		for choice := range 150 {
			src := sound
			if choice > 0 {
				src = testenv.Spoil(sound, choice)
			}
			testenv.SameInParts(t, src, func(jobs int) *rdf.Document {
				return turtle.Read([]byte(src), dialect, rdf.Options{Usual: testenv.Usual, Jobs: jobs})
			})
		}
	}
}
