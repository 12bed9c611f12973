package jsonld

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/jsontree"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

const maxBlameAttempts = 300

// blame reports the faults of a context. If they lie in its terms, it returns the context without those.
func (w *walker) blame(parent *scope, n *jsontree.Node, err error) *ld.Context {
	items := n.Items()
	if failed := (*loadError)(nil); errors.As(err, &failed) {
		at := n.Head()
		for i := range items {
			url := &items[i]
			if imported := url.Member("@import"); imported != nil {
				url = imported
			}
			if url.Kind == jsontree.String && (at == n.Head() || iri.Resolve(parent.Values.Base, url.Text) == failed.url) {
				at = url.Span
			}
		}
		w.reportContext(at, err)
		return nil
	}
	// After a slip in the JSON, such as a lost "}", a context may have swallowed the members that follow it.
	if w.soundUpTo < n.Span.End {
		return nil
	}
	context, blamed := parent.whole(), false
	for i := range items {
		local := items[i].Decode()
		next, itemErr := w.reader.parse(context, local)
		if members, isObject := local.(map[string]any); itemErr != nil && isObject {
			var faults map[string]error
			next, faults = w.reader.sortOut(context, members)
			for _, member := range items[i].Children {
				if fault := faults[member.Key]; fault != nil {
					w.reportContext(member.KeySpan, fault)
					w.firstReport("key " + member.Key)
					w.firstReport("prefix " + member.Key)
				}
			}
			blamed = blamed || len(faults) > 0
		} else if itemErr != nil {
			w.reportContext(items[i].Head(), itemErr)
			return nil
		}
		context = next
		if context == nil {
			break
		}
	}
	if !blamed {
		w.reportContext(n.Head(), err)
		return nil
	}
	return context
}

// sortOut finds the faulty terms of a context by halving, as json-gold names only one, chosen at
// random. It returns the context of the other terms, or nothing if there are too many faults to tell.
func (r *Reader) sortOut(parent *ld.Context, members map[string]any) (*ld.Context, map[string]error) {
	context, sound, faults, attempts := parent, map[string]any{}, map[string]error{}, 0
	var try func(terms []string)
	try = func(terms []string) {
		attempts++
		if attempts > maxBlameAttempts {
			return
		}
		trial := maps.Clone(sound)
		for _, term := range terms {
			trial[term] = members[term]
			delete(faults, term)
		}
		switch parsed, err := r.parse(parent, maps.Clone(trial)); {
		case err == nil:
			context = parsed
			sound = trial
		case len(terms) == 1:
			faults[terms[0]] = err
		default:
			try(terms[:len(terms)/2])
			try(terms[len(terms)/2:])
		}
	}
	try(slices.Sorted(maps.Keys(members)))
	// A term may have failed only for want of a later one.
	for before := len(members); len(faults) > 0 && len(faults) < before; {
		before = len(faults)
		try(slices.Sorted(maps.Keys(faults)))
	}
	if attempts > maxBlameAttempts {
		return nil, nil
	}
	return context, faults
}

func (w *walker) reportContext(at rdf.Span, err error) {
	if failed := (*loadError)(nil); errors.As(err, &failed) {
		w.Report(rdf.Problem{Rule: rdf.RuleUnresolvedContext, Span: at,
			Message: fmt.Sprintf("the context <%s> cannot be read: %v", failed.url, failed.cause)})
		return
	}
	cause := err.Error()
	switch { // json-gold ends these with names that it chooses or orders at random
	case strings.Contains(cause, "a term definition must not contain "):
		cause = "the definition of a term may hold only keywords, such as @id and @type"
	case strings.Contains(cause, "@container value must be one of"):
		cause = "@container takes @list, @set, @index, @language, @graph, @id or @type"
	case strings.Contains(cause, string(ld.CyclicIRIMapping)):
		cause = "a term is defined by itself, directly or through others"
	}
	w.Errorf(at, "the @context is not valid: %s", syntax.Shorten(cause, 160))
}
