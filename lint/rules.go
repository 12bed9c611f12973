package lint

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// ruleTerms returns the terms with which a shape describes its rule.
func ruleTerms() []string {
	terms := strings.Fields("rule summary why faulty correct help yieldsTo mark unsafe PatternShape")
	for i := range terms {
		terms[i] = ns.Lint + terms[i]
	}
	return terms
}

// rule is how the results of one shape become findings.
type rule struct {
	id string
	// named is set if the ID was given with lint:rule.
	named                bool
	severity             report.Severity
	message, description string
	helps                []string
	yieldsTo             []string
	// marksPredicate and unsafe come from lint:mark and lint:unsafe.
	marksPredicate, unsafe bool
	// isPattern is set for a lint:PatternShape and the shapes in it, which see the graph as it was meant.
	isPattern bool
	origin    *report.Origin // nil for a built-in shape
	// counted lists the rules that examine this shape's focus nodes.
	counted []string
}

func severityOf(iri string) report.Severity {
	switch iri {
	case ns.SH + "Warning":
		return report.Warning
	case ns.SH + "Info":
		return report.Info
	}
	return report.Error
}

func (l *Linter) describeRules() {
	g := l.plan.Graph()
	l.rules, l.shapes.origins = map[*shacl.Shape]*rule{}, map[rdf.Term]*report.Origin{}
	for _, s := range l.plan.Shapes() {
		// A blank shape is part of the one around it, and takes from it what it does not say itself.
		inherited := func(property string) []string {
			for from := s; from != nil; from = from.Parent {
				if texts := l.texts(g, from.Node, property); texts != nil || g.Kind(from.Node) == rdf.IRI && from.Path == nil {
					return texts
				}
			}
			return nil
		}
		r := &rule{severity: severityOf(s.Severity), origin: l.shapes.origin(s.Node),
			helps: inherited(ns.Lint + "help"), yieldsTo: inherited(ns.Lint + "yieldsTo"),
			marksPredicate: slices.Contains(inherited(ns.Lint+"mark"), ns.Lint+"Predicate"),
			unsafe:         slices.Contains(inherited(ns.Lint+"unsafe"), "true"),
			isPattern:      slices.Contains(inherited(ns.Type), ns.Lint+"PatternShape")}
		if ids := inherited(ns.Lint + "rule"); ids != nil {
			r.id, r.named = strings.Join(strings.Fields(ids[0]), "-"), true
		} else {
			r.id = derivedID(g, s)
		}
		r.description = strings.Join(l.texts(g, s.Node, ns.SH+"description"), " ")
		r.message = strings.Join(l.texts(g, s.Node, ns.SH+"message"), "; ")
		l.rules[s], l.shapes.origins[s.Node] = r, r.origin
		if edges := g.Out(s.Node, g.Find(ns.Lint+"inverseAgrees")); len(edges) > 0 && !r.isPattern {
			l.warn(l.shapes.place(edges[0].Statement, shacl.Predicate), "lint:inverseAgrees finds nothing here: only a lint:PatternShape sees both directions of a link")
		}
		if s.HasTargets() {
			l.hasPatterns, l.hasOthers = l.hasPatterns || r.isPattern, l.hasOthers || !r.isPattern
		}
	}
	byNode := map[rdf.Term]*rule{}
	for s, r := range l.rules {
		byNode[s.Node] = r
	}
	for s, r := range l.rules {
		for _, e := range g.Out(s.Node, g.Find(ns.SH+"property")) {
			if inner := byNode[e.Node]; inner != nil {
				r.counted = append(r.counted, inner.id)
			}
		}
		if r.counted == nil || s.Constraints() > len(r.counted) {
			r.counted = append(r.counted, r.id)
		}
		slices.Sort(r.counted)
		r.counted = slices.Compact(r.counted)
	}
}

// texts returns a node's values in the language that suits the user best.
func (l *Linter) texts(g *rdf.Graph, node rdf.Term, property string) []string {
	edges := g.Out(node, g.Find(property))
	if len(edges) == 0 {
		return nil
	}
	primary := func(tag string) string { return strings.ToLower(strings.SplitN(tag, "-", 2)[0]) }
	distance := func(e rdf.Edge) int {
		tag := g.Language(e.Node)
		return slices.Index([]bool{strings.EqualFold(tag, l.options.Language), primary(tag) == primary(l.options.Language), tag == "", primary(tag) == "en", true}, true)
	}
	best := g.Language(slices.MinFunc(edges, func(a, b rdf.Edge) int { return distance(a) - distance(b) }).Node)
	var texts []string
	for _, e := range edges {
		if g.Language(e.Node) == best {
			texts = append(texts, g.Text(e.Node))
		}
	}
	return texts
}

// derivedID joins the name of the nearest named shape with the nearest path.
func derivedID(g *rdf.Graph, s *shacl.Shape) string {
	var name, pathName string
	for ; name == ""; s = s.Parent {
		if s.Path != nil && pathName == "" {
			pathName = strings.ReplaceAll(s.Path.Format(ns.Local), "^", " inverse ")
		}
		if g.Kind(s.Node) == rdf.IRI {
			name = cmp.Or(ns.Local(strings.TrimRight(g.Text(s.Node), "/#")), "shape")
		} else if s.Parent == nil {
			for _, property := range []string{ns.Label, ns.SH + "name", ns.SH + "targetClass", ns.SH + "targetSubjectsOf", ns.SH + "targetObjectsOf"} {
				name = cmp.Or(name, ns.Local(g.Text(g.Object(s.Node, property))))
			}
			name = cmp.Or(name, "shape")
		}
	}
	return cmp.Or(kebab(name+" "+pathName), "shape")
}

func kebab(text string) string {
	var spaced []rune
	letters := []rune(text)
	for i, r := range letters {
		startsWord := i > 0 && unicode.IsUpper(r) && (!unicode.IsUpper(letters[i-1]) || i+1 < len(letters) && unicode.IsLower(letters[i+1]))
		if startsWord {
			spaced = append(spaced, ' ')
		}
		spaced = append(spaced, unicode.ToLower(r))
	}
	return strings.Join(strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
}

// describedRules returns the rules that a graph gives a summary for.
func describedRules(g *rdf.Graph, profile string) []report.Rule {
	var rules []report.Rule
	for _, s := range g.Statements(g.Find(ns.Lint + "summary")) {
		node := g.Triples()[s].Subject
		text := func(property string) string { return strings.TrimSpace(g.Text(g.Object(node, ns.Lint+property))) }
		// The first constraint sets the rule's level; later ones are its milder cases.
		level := cmp.Or(g.Object(node, ns.SH+"severity"), g.Object(g.Object(node, ns.SH+"property"), ns.SH+"severity"))
		rules = append(rules, report.Rule{ID: text("rule"), Severity: severityOf(g.Text(level)), Profile: profile,
			Summary: text("summary"), Why: text("why"), Faulty: text("faulty"), Correct: text("correct")})
	}
	return rules
}

var builtinRules = sync.OnceValue(func() []report.Rule {
	rules := describedRules(builtinUnit("readers.ttl").doc.Graph, NoProfile)
	for _, name := range builtinFiles(BibliotekO) {
		rules = append(rules, describedRules(builtinUnit(name).doc.Graph, path.Dir(name))...)
	}
	return rules
})

// Rules returns the built-in rules of every profile, followed by those of the user's shapes.
func (l *Linter) Rules() []report.Rule { return slices.Clone(l.allRules()) }

func (l *Linter) listRules() []report.Rule {
	rules := slices.Clone(builtinRules())
	listed := map[string]bool{"": true}
	for _, r := range rules {
		listed[r.ID] = true
	}
	g := l.plan.Graph()
	own := describedRules(g, "")
	for _, s := range l.plan.Shapes() {
		if r := l.rules[s]; r.origin != nil && s.Constraints() > 0 && (slices.Contains(r.counted, r.id) || r.named) {
			own = append(own, report.Rule{ID: r.id, Severity: r.severity,
				Summary: strings.Join(l.texts(g, s.Node, ns.SH+"name"), " "), Why: r.description})
		}
	}
	for _, r := range own {
		if !listed[r.ID] {
			listed[r.ID], rules = true, append(rules, r)
		}
	}
	return rules
}

// Runs reports whether a rule is in the linter's profile or shapes.
func (l *Linter) Runs(id string) bool {
	for _, r := range l.rules {
		if r.id == id {
			return true
		}
	}
	return slices.ContainsFunc(builtinRules(), func(r report.Rule) bool { return r.ID == id && r.Profile == NoProfile })
}
