// Package jsontree parses JSON into a tree that knows where each key and value stands.
// After a syntax error it names the cause and reads on.
package jsontree

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unsafe"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// Kind is the type of a JSON value.
type Kind uint8

// The kinds. A value that could not be read is Null.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// Node is a value, with its key if it is a member of an object.
type Node struct {
	Kind Kind
	// Damaged is set when a syntax error hid part of the value.
	Damaged  bool
	Span     rdf.Span
	KeySpan  rdf.Span
	Key      string
	Text     string // of a scalar, without quotes or escapes
	Children []Node
}

// Member returns the member with the given key, or nil.
func (n *Node) Member(key string) *Node {
	if n != nil && n.Kind == Object {
		for i := range n.Children {
			if n.Children[i].Key == key {
				return &n.Children[i]
			}
		}
	}
	return nil
}

// Items returns the elements of an array, or else the node alone.
func (n *Node) Items() []Node {
	if n.Kind == Array {
		return n.Children
	}
	return unsafe.Slice(n, 1)
}

// Clone returns a copy that shares no node with the tree.
func (n *Node) Clone() *Node {
	clone := *n
	clone.Children = slices.Clone(n.Children)
	for i := range clone.Children {
		if len(clone.Children[i].Children) > 0 {
			clone.Children[i] = *clone.Children[i].Clone()
		}
	}
	return &clone
}

// Head returns the span of a scalar, or of the bracket that opens an array or object.
func (n *Node) Head() rdf.Span {
	if n.Kind >= Array {
		return rdf.Span{Start: n.Span.Start, End: n.Span.Start + 1}
	}
	return n.Span
}

// Decode returns the value as encoding/json would, for libraries that want that.
func (n *Node) Decode() any {
	switch n.Kind {
	case Bool:
		return n.Text == "true"
	case Number:
		number, _ := strconv.ParseFloat(n.Text, 64)
		return number
	case String:
		return strings.Clone(n.Text)
	case Array:
		items := make([]any, len(n.Children))
		for i := range items {
			items[i] = n.Children[i].Decode()
		}
		return items
	case Object:
		members := make(map[string]any, len(n.Children))
		for i := range n.Children {
			members[strings.Clone(n.Children[i].Key)] = n.Children[i].Decode()
		}
		return members
	}
	return nil
}

// Canonical returns the value in the JSON Canonicalization Scheme (RFC 8785).
func (n *Node) Canonical() string {
	switch n.Kind {
	case Null:
		return "null"
	case Number:
		number, _ := strconv.ParseFloat(n.Text, 64)
		if text, err := json.Marshal(number); err == nil && number != 0 {
			return string(text)
		}
		return "0"
	case String:
		return Quote(n.Text)
	case Bool:
		return n.Text
	}
	children := slices.Clone(n.Children)
	slices.SortStableFunc(children, func(a, b Node) int {
		return slices.Compare(utf16.Encode([]rune(a.Key)), utf16.Encode([]rune(b.Key)))
	})
	parts := make([]string, len(children))
	for i := range children {
		parts[i] = children[i].Canonical()
		if n.Kind == Object {
			parts[i] = Quote(children[i].Key) + ":" + parts[i]
		}
	}
	if n.Kind == Object {
		return "{" + strings.Join(parts, ",") + "}"
	}
	return "[" + strings.Join(parts, ",") + "]"
}

// Quote writes a JSON string with no more escapes than JSON demands.
func Quote(text string) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range text {
		if i := strings.IndexRune(escaped, r); i >= 0 && r != '/' {
			out.WriteString(`\` + escapeLetters[i:i+1])
		} else if r < ' ' {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String() + `"`
}

// Without returns the edits that take one child out of an array or object.
func (n *Node) Without(src []byte, child int) []rdf.Edit {
	member := &n.Children[child]
	switch {
	case child+1 < len(n.Children):
		return syntax.Replace(rdf.Span{Start: member.start(), End: n.Children[child+1].start()}, "")
	case child > 0:
		return syntax.Replace(rdf.Span{Start: n.Children[child-1].Span.End, End: member.Span.End}, "")
	}
	return syntax.Replace(syntax.Deletion(src, int(member.start()), int(member.Span.End)), "")
}

// Prepend returns the edits that put text first in an array or object, laid out like its neighbour.
func (n *Node) Prepend(src []byte, text string) []rdf.Edit {
	inside := int(n.Span.Start) + 1
	if len(n.Children) == 0 {
		return syntax.Insert(inside, text)
	}
	first := int(n.Children[0].start())
	gap := src[inside:first]
	if last := bytes.LastIndexAny(gap, "\r\n"); last >= 0 {
		return syntax.Insert(first, text+","+syntax.LineEnding(gap)+string(gap[last+1:]))
	}
	return syntax.Insert(first, text+", ")
}

func (n *Node) start() uint32 {
	if n.KeySpan.End > 0 {
		return n.KeySpan.Start
	}
	return n.Span.Start
}
