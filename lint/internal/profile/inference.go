package profile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/derive"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/lint/internal/input"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

// The kinds of inference.
const (
	RDFS  = "rdfs"
	Rules = "rules"
)

// Inferences lists them.
func Inferences() []string { return []string{RDFS, Rules} }

func (l *loader) checkInference() error {
	for _, word := range l.options.Inference {
		if strings.HasPrefix(strings.ToLower(word), "owl") {
			return fmt.Errorf("the inference %q is OWL reasoning, which biblint does not do; it has rdfs and rules", word)
		}
		if !slices.Contains(Inferences(), word) {
			return fmt.Errorf("the inference %q is not one of %s%s", word, strings.Join(Inferences(), ", "), spell.DidYouMean(word, Inferences()))
		}
	}
	l.profile.infersRDFS = slices.Contains(l.options.Inference, RDFS)
	l.profile.infersRules = slices.Contains(l.options.Inference, Rules)
	return nil
}

// loadOntologies makes the one graph that stands beside every graph of data.
func (l *loader) loadOntologies() error {
	files, err := expand(l.options.Ontologies, filetype.HasRDFName)
	var documents []*input.Document
	for _, path := range files {
		read, readErr := l.readStrictly(input.Source{Name: path, Text: l.options.Input.Loader.Texts[path]})
		documents = append(documents, read...)
		err = errors.Join(err, readErr)
		if readErr == nil && !slices.ContainsFunc(read, func(d *input.Document) bool { return len(d.Parsed.Graph.Triples()) > 0 }) {
			err = errors.Join(err, fmt.Errorf("%s: error: this ontology holds no statement", path))
		}
	}
	if err != nil || documents == nil {
		return err
	}
	l.profile.ontology = input.GraphOf(documents...).Graph
	l.profile.OntologyClasses = l.knownClassesOf(l.profile.ontology)
	if l.profile.infersRDFS {
		l.profile.ontology, err = derive.RDFS(context.Background(), l.profile.ontology)
	}
	return err
}

// knownClassesOf returns those that a graph uses and that have superclasses in the vocabularies.
func (l *loader) knownClassesOf(g *rdf.Graph) (classes []string) {
	seen := map[rdf.Term]bool{}
	for _, s := range slices.Concat(g.Statements(g.Find(ns.Type)), g.Statements(g.Find(ns.SubClassOf))) {
		class := g.Triples()[s].Object
		if !seen[class] && g.Kind(class) == rdf.IRI && l.profile.Vocabulary.Superclasses(g.Text(class)) != nil {
			classes = append(classes, g.Text(class))
		}
		seen[class] = true
	}
	return classes
}

// noteRulePlaces does so beforehand, as findings are worded on several goroutines.
func (p *Profile) noteRulePlaces() {
	g := p.Plan.Graph()
	p.rulePlaces = map[rdf.Statement]string{}
	for _, s := range g.Statements(g.Find(ns.SH + "rule")) {
		p.rulePlaces[s] = p.shapes.place(s, shacl.Predicate)
	}
}

// Extends reports whether the user's shapes see more than what is written.
func (p *Profile) Extends() bool { return p.ontology != nil || p.infersRDFS || p.infersRules }

// Inferred is a graph as the user's shapes see it.
type Inferred struct {
	shacl.Inference
	profile *Profile
}

// Infer puts the ontologies beside a graph, and adds what RDFS and then the rules derive. Nothing else may add terms
// to the graph meanwhile or afterwards. The error is that of a limit, or of a context that is done.
func (p *Profile) Infer(ctx context.Context, g *rdf.Graph, options shacl.Options) (inferred Inferred, err error) {
	if p.ontology != nil {
		g = g.Beside(p.ontology)
	}
	if p.infersRDFS {
		g, err = derive.RDFS(ctx, g)
	}
	inferred = Inferred{shacl.Inference{Graph: g}, p}
	if err == nil && p.infersRules {
		inferred.Inference, err = p.Plan.Infer(ctx, g, options)
	}
	if unfinished, isOfRule := errors.AsType[*shacl.RuleError](err); isOfRule {
		err = fmt.Errorf("the rule at %s was given up: %w", p.rulePlaces[unfinished.Rule], err)
	}
	return inferred, err
}

// Means names what derived a statement.
func (i Inferred) Means(s rdf.Statement) string {
	if rule := i.RuleOf(s); rule != rdf.NoStatement {
		return "the rule at " + i.profile.rulePlaces[rule]
	}
	return "RDFS"
}
