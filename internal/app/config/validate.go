package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"
	"go.yaml.in/yaml/v3"

	"github.com/biblint/biblint/internal/jsonschema"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/textpos"
	"github.com/biblint/biblint/schema"
)

var compiled = sync.OnceValues(func() (*jsonschema.Schema, error) {
	return jsonschema.Compile("file:///biblint.schema.json", func(string) ([]byte, error) { return []byte(schema.Configuration), nil })
})

func fault(path string, n *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("%s:%d:%d: error: %s", path, n.Line, n.Column, fmt.Sprintf(format, args...))
}

// yamlError moves the line that the library names to where editors look for it.
func yamlError(path string, err error) error {
	message := strings.TrimPrefix(strings.TrimPrefix(err.Error(), "yaml: "), "unmarshal errors:\n  ")
	line := "1"
	if rest, found := strings.CutPrefix(message, "line "); found {
		line, message, _ = strings.Cut(rest, ": ")
	}
	switch {
	case strings.Contains(message, "cannot start any token"), strings.Contains(message, "tab character"):
		message += "; indent with spaces, not tabs, and put a value that starts with @ or % in quotes"
	case strings.Contains(message, "alphabetic or numeric character"), strings.Contains(message, "unknown anchor"):
		message += "; put a glob that starts with * in quotes"
	}
	return fmt.Errorf("%s:%s: error: this is not valid YAML: %s", path, line, message)
}

// parse returns the root of a valid configuration, or nil if the file holds none.
func parse(path string, text []byte) (*yaml.Node, error) {
	var plain any
	misplacedSpace := regexp.MustCompile(`(?m)^[ -]*([\w-]+:)?\x{a0}`) // in an indent, or after a key
	if place := misplacedSpace.FindIndex(text); place != nil {
		line, column := textpos.NewIndex(text).Position(uint32(place[1] - len("\u00a0")))
		return nil, fmt.Errorf("%s:%d:%d: error: this is a no-break space, as in text from a web page; YAML needs a plain one", path, line, column)
	}
	root, err := joinDocuments(text)
	if err == nil && root != nil {
		err = root.Decode(&plain)
	}
	if err != nil {
		return nil, yamlError(path, err)
	}
	if plain == nil {
		return nil, nil
	}
	validator, err := compiled()
	if err != nil {
		return nil, err
	}
	failures, err := validator.Check(plain)
	if err != nil {
		return nil, fault(path, root, "every key must be a word")
	}
	places := make([]*yaml.Node, len(failures))
	order := make([]int, len(failures))
	for i, f := range failures {
		places[i] = locate(root, f)
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(places[a].Line-places[b].Line, places[a].Column-places[b].Column) })
	for _, i := range order {
		err = errors.Join(err, fault(path, places[i], "%s", explain(failures[i], places[i])))
	}
	return root, err
}

// joinDocuments reads the settings on both sides of a "---" as one mapping.
func joinDocuments(text []byte) (root *yaml.Node, err error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, err
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null":
		case root == nil:
			root = document.Content[0]
		case root.Kind != yaml.MappingNode || document.Content[0].Kind != yaml.MappingNode:
			return nil, fmt.Errorf("line %d: what follows --- is not keys with values", document.Content[0].Line)
		default:
			for pair := range slices.Chunk(document.Content[0].Content, 2) {
				_, earlier := child(root, pair[0].Value)
				isRepeat := earlier != nil && earlier.Kind == yaml.ScalarNode && earlier.Value == pair[1].Value
				if !isRepeat {
					root.Content = append(root.Content, pair...)
				}
			}
		}
	}
}

// child returns the key and the value at one step of a path.
func child(n *yaml.Node, step string) (key, value *yaml.Node) {
	if i, err := strconv.Atoi(step); n != nil && n.Kind == yaml.SequenceNode && err == nil && i < len(n.Content) {
		return n.Content[i], n.Content[i]
	}
	for i := 0; n != nil && n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == step {
			return n.Content[i], n.Content[i+1]
		}
	}
	return nil, nil
}

func locate(n *yaml.Node, f jsonschema.Failure) *yaml.Node {
	for _, step := range f.Path {
		_, value := child(n, step)
		n = cmp.Or(value, n)
	}
	key, _ := child(n, f.Key)
	return cmp.Or(key, n)
}

// allowedAt returns the keys or values that the schema allows at a path.
func allowedAt(path []string) []string {
	root, _ := jsontree.ParseStrictly([]byte(schema.Configuration))
	n := root
	for _, step := range path {
		n = cmp.Or(n.Member("properties").Member(step), n.Member("items"), n.Member("additionalProperties"))
		if reference := n.Member("$ref"); reference != nil {
			n = root.Member("definitions").Member(strings.TrimPrefix(reference.Text, "#/definitions/"))
		}
	}
	var words []string
	for _, member := range cmp.Or(n.Member("enum"), n.Member("properties"), &jsontree.Node{}).Children {
		words = append(words, cmp.Or(member.Key, member.Text))
	}
	return words
}

func explain(f jsonschema.Failure, at *yaml.Node) string {
	allowed := allowedAt(f.Path)
	switch {
	case f.Kind == "enum" && slices.Contains(allowed, at.Value):
		return fmt.Sprintf("%q is a number; write it without quotes", at.Value)
	case f.Kind == "enum":
		return fmt.Sprintf("%q is not one of %s%s", at.Value, strings.Join(allowed, ", "), spell.DidYouMean(at.Value, allowed))
	case f.Kind == "additional_property_not_allowed" && strings.Contains(strings.ToLower(f.Key), "remote"):
		return fmt.Sprintf("there is no key %q: only the flag --allow-remote switches the network on", f.Key)
	case f.Kind == "additional_property_not_allowed":
		return fmt.Sprintf("there is no key %q%s", f.Key, cmp.Or(spell.DidYouMean(f.Key, allowed), "; the keys here are "+strings.Join(allowed, ", ")))
	}
	return strings.NewReplacer("[object,null]", "keys with values", "[array,string,null]", "a list", "[array,null]", "a list",
		"object", "keys with values", "array", "a list", "boolean", "true or false", "string", "text", "integer", "a number", "null", "nothing").Replace(f.Message)
}

// members returns the items of a list, or a lone value.
func members(n *yaml.Node, key string) []*yaml.Node {
	switch _, value := child(n, key); {
	case value == nil || value.Tag == "!!null":
		return nil
	case value.Kind == yaml.ScalarNode:
		return []*yaml.Node{value}
	default:
		return value.Content
	}
}

// checkMentions checks the globs and paths, and notes the rules that are named.
func (c *Config) checkMentions(root *yaml.Node) (err error) {
	mention := func(n *yaml.Node) Mention { return Mention{n.Value, n.Line, n.Column} }
	for _, glob := range members(root, "include") {
		c.IncludeGlobs = append(c.IncludeGlobs, mention(glob))
	}
	for i, entry := range members(root, "ignore") {
		for _, rule := range members(entry, "rule") {
			c.Ignore[i].At = mention(rule)
			c.RuleNames = append(c.RuleNames, mention(rule))
		}
	}
	for _, section := range slices.Concat([]*yaml.Node{root}, members(root, "overrides"), members(root, "ignore")) {
		for pair := range slices.Chunk(members(section, "rules"), 2) {
			c.RuleNames = append(c.RuleNames, mention(pair[0]))
		}
		for _, glob := range slices.Concat(members(section, "include"), members(section, "exclude"), members(section, "files")) {
			if !doublestar.ValidatePattern(glob.Value) {
				err = errors.Join(err, fault(c.Path, glob, "%q is not a valid glob", glob.Value))
			}
		}
		files := slices.Concat(members(section, "shapes"), members(section, "prefixes"), members(section, "vocabularies"), members(section, "json-schemas"))
		for pair := range slices.Chunk(members(section, "contexts"), 2) {
			files = append(files, pair[1])
		}
		for _, file := range files {
			if _, missing := os.Stat(c.resolve(file.Value)); missing != nil && file.Kind == yaml.ScalarNode {
				err = errors.Join(err, fault(c.Path, file, "%s cannot be read: %v", c.resolve(file.Value), errors.Unwrap(missing)))
			}
		}
	}
	return err
}
