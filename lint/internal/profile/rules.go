package profile

import (
	"cmp"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/report"
	"github.com/biblint/biblint/shacl"
)

// ruleTerms returns the terms with which a shape describes its rule.
func ruleTerms() []string {
	terms := strings.Fields("rule summary why faulty correct help yieldsTo mark unsafe alternative PatternShape templateClass templateAlias currentEntry")
	for i := range terms {
		terms[i] = ns.Lint + terms[i]
	}
	return terms
}

// Rule is how the results of one shape become findings.
type Rule struct {
	ID string
	// FormerID, if set, is an older spelling, which settings, comments and baselines may hold.
	FormerID string
	// Label is the sh:name of a user's property shape.
	Label string
	// IsNamed is set if the ID was given with lint:rule.
	IsNamed              bool
	Severity             report.Severity
	Message, Description string
	Helps                []string
	YieldsTo             []string
	// MarksPredicate and IsUnsafe come from lint:mark and lint:unsafe.
	MarksPredicate, IsUnsafe bool
	// IsPattern is set for a lint:PatternShape and the shapes in it, which see the graph as it was meant.
	IsPattern bool
	Origin    *report.Origin // nil for a built-in shape
	// Alternative is what a finding calls the shape as one of several.
	Alternative string
	// Title names a user's shape that has a target, with its place.
	Title string
	// Counted lists the rules that examine this shape's focus nodes.
	Counted []string
}

// Rule returns the rule of a shape.
func (p *Profile) Rule(s *shacl.Shape) *Rule { return p.rules[s] }

// SeverityOf takes any that SHACL does not define for an error.
func SeverityOf(iri string) report.Severity {
	switch iri {
	case ns.SH + "Warning":
		return report.Warning
	case ns.SH + "Info":
		return report.Info
	}
	return report.Error
}

func (l *loader) describeRules() {
	p := l.profile
	g := p.Plan.Graph()
	p.rules = map[*shacl.Shape]*Rule{}
	p.running = map[string]bool{}
	p.labels = map[string]string{}
	byNode := map[rdf.Term]*Rule{}
	for _, s := range p.Plan.Shapes() {
		rule := p.describe(s)
		p.rules[s] = rule
		p.running[rule.ID] = true
		p.running[cmp.Or(rule.FormerID, rule.ID)] = true
		p.noteLabel(s, rule.Label)
		p.shapes.origins[s.Node] = rule.Origin
		byNode[s.Node] = rule
		if edges := g.Out(s.Node, g.Find(ns.Lint+"inverseAgrees")); len(edges) > 0 && !rule.IsPattern {
			l.warn(p.shapes.place(edges[0].Statement, shacl.Predicate), "lint:inverseAgrees finds nothing here: only a lint:PatternShape sees both directions of a link")
		}
		p.HasPatterns = p.HasPatterns || s.HasTargets() && rule.IsPattern
		p.HasOthers = p.HasOthers || s.HasTargets() && !rule.IsPattern
	}
	for s, rule := range p.rules {
		for _, e := range g.Out(s.Node, g.Find(ns.SH+"property")) {
			if inner := byNode[e.Node]; inner != nil {
				rule.Counted = append(rule.Counted, inner.ID)
			}
		}
		if rule.Counted == nil || s.Constraints() > len(rule.Counted) {
			rule.Counted = append(rule.Counted, rule.ID)
		}
		slices.Sort(rule.Counted)
		rule.Counted = slices.Compact(rule.Counted)
	}
}

func (p *Profile) describe(s *shacl.Shape) *Rule {
	rule := &Rule{
		Severity:       SeverityOf(s.Severity),
		Message:        p.Message(s.Node),
		Alternative:    p.Plan.Graph().Text(p.Plan.Graph().Object(s.Node, ns.Lint+"alternative")),
		Description:    strings.Join(p.texts(s.Node, ns.SH+"description"), " "),
		Helps:          p.inherited(s, ns.Lint+"help"),
		YieldsTo:       p.inherited(s, ns.Lint+"yieldsTo"),
		MarksPredicate: slices.Contains(p.inherited(s, ns.Lint+"mark"), ns.Lint+"Predicate"),
		IsUnsafe:       slices.Contains(p.inherited(s, ns.Lint+"unsafe"), "true"),
		IsPattern:      slices.Contains(p.inherited(s, ns.Type), ns.Lint+"PatternShape"),
		Origin:         p.shapes.findOrigin(s.Node),
	}
	if ids := p.inherited(s, ns.Lint+"rule"); ids != nil {
		rule.ID = strings.Join(strings.Fields(ids[0]), "-")
		rule.IsNamed = true
	} else {
		encoded := derivedName(p.Plan.Graph(), s)
		rule.ID = cmp.Or(kebab(encoded), "shape")
		decoded, _ := url.PathUnescape(encoded)
		readable := norm.NFC.String(strings.ToValidUTF8(decoded, ""))
		if id := kebab(readable); readable != encoded && id != "" && id != rule.ID {
			rule.ID, rule.FormerID = id, rule.ID
		}
	}
	if rule.Origin != nil {
		rule.Label = p.labelOf(s)
	}
	// A profile has templates for every format, and a run is not expected to meet them all.
	if rule.Origin != nil && s.HasTargets() && p.Plan.Graph().Object(s.Node, ns.Lint+"template") == rdf.None {
		name := cmp.Or(ns.Local(p.Plan.Graph().Text(s.Node)), rule.ID)
		if decoded, err := url.PathUnescape(name); err == nil {
			name = decoded
		}
		rule.Title = fmt.Sprintf("%s (%s:%d)", name, rule.Origin.File, rule.Origin.Line)
	}
	return rule
}

// Message returns a node's sh:message in the language that suits the user best.
func (p *Profile) Message(node rdf.Term) string {
	return strings.Join(p.texts(node, ns.SH+"message"), "; ")
}

// inherited lets a blank shape, which is part of the one around it, take what it does not say itself.
func (p *Profile) inherited(s *shacl.Shape, property string) []string {
	for ; s != nil; s = s.Parent {
		texts := p.texts(s.Node, property)
		standsAlone := p.Plan.Graph().Kind(s.Node) == rdf.IRI && s.Path == nil
		if texts != nil || standsAlone {
			return texts
		}
	}
	return nil
}

// texts returns a node's values in the language that suits the user best.
func (p *Profile) texts(node rdf.Term, property string) []string {
	g := p.Plan.Graph()
	edges := g.Out(node, g.Find(property))
	if len(edges) == 0 {
		return nil
	}
	primary := func(tag string) string { return strings.ToLower(strings.SplitN(tag, "-", 2)[0]) }
	distance := func(e rdf.Edge) int {
		tag := g.Language(e.Node)
		return slices.Index([]bool{strings.EqualFold(tag, p.language), primary(tag) == primary(p.language), tag == "", primary(tag) == "en", true}, true)
	}
	best := g.Language(slices.MinFunc(edges, func(a, b rdf.Edge) int { return distance(a) - distance(b) }).Node)
	var texts []string
	for _, e := range edges {
		if g.Language(e.Node) == best {
			texts = append(texts, onOneLine(g.Text(e.Node)))
		}
	}
	return texts
}

func onOneLine(text string) string {
	if !strings.ContainsAny(text, "\n\r\t") {
		return text
	}
	return strings.Join(strings.Fields(text), " ")
}

// derivedName joins the name of the nearest named shape with the nearest path.
func derivedName(g *rdf.Graph, s *shacl.Shape) string {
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
	return name + " " + pathName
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
		rules = append(rules, report.Rule{ID: text("rule"), Severity: SeverityOf(g.Text(level)), Profile: profile,
			Summary: text("summary"), Why: text("why"), Faulty: text("faulty"), Correct: text("correct")})
	}
	return rules
}

var builtinRules = sync.OnceValue(func() []report.Rule {
	rules := describedRules(builtinDocument("readers.ttl").Parsed.Graph, None)
	for _, name := range slices.Concat(builtinFiles(Strict), filesOf(BibliotekO)) {
		rules = append(rules, describedRules(builtinDocument(name).Parsed.Graph, path.Dir(name))...)
	}
	return rules
})

// Rules returns the built-in rules of every profile, followed by those of the user's shapes.
// The caller must not change them.
func (p *Profile) Rules() []report.Rule { return p.listed() }

func (p *Profile) listRules() []report.Rule {
	users := describedRules(p.Plan.Graph(), "")
	for _, s := range p.Plan.Shapes() {
		r := p.rules[s]
		if r.Origin != nil && s.Constraints() > 0 && (slices.Contains(r.Counted, r.ID) || r.IsNamed) {
			users = append(users, report.Rule{ID: r.ID, FormerID: r.FormerID, Severity: r.Severity, Summary: strings.Join(p.texts(s.Node, ns.SH+"name"), " "), Why: r.Description})
		}
	}
	var rules []report.Rule
	isListed := map[string]bool{"": true}
	for _, r := range slices.Concat(builtinRules(), users) {
		if !isListed[r.ID] {
			isListed[r.ID] = true
			rules = append(rules, r)
		}
	}
	return rules
}

// Runs reports whether a rule is in the profile, or is one of the readers'.
func (p *Profile) Runs(id string) bool {
	return p.running[id] || slices.ContainsFunc(builtinRules(), func(r report.Rule) bool { return r.ID == id && r.Profile == None })
}
