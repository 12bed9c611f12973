package sparql

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// maxDepth bounds the nesting of a query, which is parsed recursively.
const maxDepth = 200

type parser struct {
	text    string
	options Options
	token   token
	depth   int

	result      *Query
	unsupported *Error
	prefixes    map[string]string
	constants   map[rdf.Value]slot
	// fixed holds the slots that are filled before a run starts.
	fixed    slotSet
	preBound map[string]slot
	scope    *scope

	// block numbers the basic graph patterns, as a blank node's label belongs to one.
	block, blocks int
	labels        map[string]label
}

// scope holds the variables of one SELECT.
type scope struct {
	variables map[string]slot
	names     []string // in the order of their first use
	// aggregates is nil where none may stand.
	aggregates *[]*aggregate
}

type label struct {
	slot  slot
	block int
}

func newParser(text string, options Options) *parser {
	p := &parser{text: decodeNames(text), options: options, result: &Query{base: options.Base, constants: map[slot]rdf.Value{}},
		prefixes: map[string]string{}, constants: map[rdf.Value]slot{}, fixed: slotSet{}, preBound: map[string]slot{}, labels: map[string]label{}}
	for _, name := range options.PreBound {
		s := p.newSlot()
		p.preBound[name] = s
		p.fixed[s] = true
		p.result.preBound = append(p.result.preBound, s)
	}
	return p
}

// catch runs a parsing function, which leaves by a panic at the first fault, as go/parser's do.
func (p *parser) catch(parse func()) (fault *Error) {
	defer func() {
		recovered := recover()
		fault, _ = recovered.(*Error)
		if recovered != nil && fault == nil {
			panic(recovered)
		}
	}()
	parse()
	return nil
}

func (p *parser) failAt(t token, format string, args ...any) {
	panic(&Error{Start: t.start, End: t.end, Message: fmt.Sprintf(format, args...)})
}

// refuse notes valid SPARQL that cannot be run. Parsing goes on, as a syntax error matters more.
func (p *parser) refuse(t token, format string, args ...any) {
	if p.unsupported == nil {
		p.unsupported = &Error{Start: t.start, End: t.end, Message: fmt.Sprintf(format, args...), IsUnsupported: true}
	}
}

// refuseWithPreBinding is refuse for what SHACL does not allow in a constraint.
func (p *parser) refuseWithPreBinding(t token, what, instead string) {
	if len(p.preBound) > 0 {
		p.refuse(t, "SHACL does not allow %s in a constraint; %s", what, instead)
	}
}

var keywords = strings.Fields(`SELECT ASK WHERE PREFIX BASE DISTINCT REDUCED AS FILTER OPTIONAL UNION MINUS BIND VALUES UNDEF GRAPH
	EXISTS NOT IN GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET SEPARATOR BOUND COALESCE true false`)

func (p *parser) unexpected(expected string) {
	t := p.token
	if t.kind == endOfQuery {
		p.failAt(t, "the query ends where %s should follow", expected)
	}
	hint := ""
	if t.kind == wordToken {
		words := slices.Concat(keywords, slices.Sorted(maps.Keys(builtins)), aggregateNames)
		if !slices.Contains(words, strings.ToUpper(t.text)) {
			isMuchShorter := func(word string) bool { return 2*len(word) < len(t.text) }
			hint = spell.DidYouMean(strings.ToUpper(t.text), slices.DeleteFunc(words, isMuchShorter))
		}
	}
	p.failAt(t, "expected %s, but found %s%s", expected, syntax.Show(p.text[t.start:t.end]), hint)
}

// advance returns the current token, and moves on to the next.
func (p *parser) advance() token {
	t := p.token
	p.token = p.scan(t.end)
	return t
}

// is reports whether the current token is a keyword or a mark.
func (p *parser) is(text string) bool {
	return (p.token.kind == wordToken || p.token.kind == markToken) && strings.EqualFold(p.token.text, text)
}

func (p *parser) accept(text string) bool {
	found := p.is(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

// descend enters a nested construct. The caller defers ascend.
func (p *parser) descend() {
	p.depth++
	if p.depth > maxDepth {
		p.failAt(p.token, "the query is nested deeper than the limit of %d levels", maxDepth)
	}
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) newSlot() slot {
	const maxSlots = 20_000
	if p.result.slots == maxSlots {
		p.failAt(p.token, "the query has more than the limit of %d terms", maxSlots)
	}
	p.result.slots++
	return slot(p.result.slots - 1)
}

func (p *parser) newRegister() int {
	p.result.registers++
	return p.result.registers - 1
}

func (p *parser) constant(v rdf.Value) slot {
	s, isKnown := p.constants[v]
	if !isKnown {
		s = p.newSlot()
		p.constants[v] = s
		p.result.constants[s] = v
		p.fixed[s] = true
	}
	return s
}

func (p *parser) variableNamed(name string) slot {
	s, isKnown := p.scope.variables[name]
	if isKnown {
		return s
	}
	s, isKnown = p.preBound[name]
	if !isKnown {
		s = p.newSlot()
	}
	p.scope.variables[name] = s
	p.scope.names = append(p.scope.names, name)
	return s
}

func (p *parser) variable() slot {
	if p.token.kind != variableToken {
		p.unexpected("a variable")
	}
	return p.variableNamed(p.advance().text)
}

// assignedVariable reads the variable after AS, which must not be in use.
func (p *parser) assignedVariable(inUse slotSet) slot {
	t := p.token
	s := p.variable()
	if _, isPreBound := p.preBound[t.text]; isPreBound {
		p.refuseWithPreBinding(t, "AS ?"+t.text, "that variable has its value already")
	} else if inUse[s] {
		p.failAt(t, "?%s has a value already, and cannot be given another", t.text)
	}
	return s
}

func (p *parser) startsIRI() bool { return p.token.kind == iriToken || p.token.kind == nameToken }

func (p *parser) iri() string {
	if !p.startsIRI() {
		p.unexpected("an IRI")
	}
	t := p.advance()
	if t.kind == iriToken {
		return iri.Resolve(p.result.base, t.text)
	}
	namespace, isDeclared := p.prefixes[t.prefix]
	if !isDeclared && p.options.Namespace != nil {
		namespace, isDeclared = p.options.Namespace(t.prefix)
	}
	if !isDeclared {
		p.failAt(t, "the prefix %s: is not declared", t.prefix)
	}
	return namespace + t.text
}

func (p *parser) startsSignedNumber() bool {
	return (p.is("+") || p.is("-")) && numberLength(p.text[p.token.end:]) > 0
}

// term reads an IRI or a literal. It returns the zero Value if there is none.
func (p *parser) term() rdf.Value {
	switch {
	case p.startsIRI():
		return rdf.NewIRI(p.iri())
	case p.is("true"), p.is("false"):
		return rdf.NewLiteral(strings.ToLower(p.advance().text), ns.XSDBoolean)
	case p.startsSignedNumber():
		sign := p.advance().text
		return numeral(sign + p.advance().text)
	case p.token.kind == numberToken:
		return numeral(p.advance().text)
	case p.token.kind != stringToken:
		return rdf.Value{}
	}
	literal := rdf.NewLiteral(p.advance().text, ns.XSDString)
	if p.token.kind == languageToken {
		if !syntax.IsLanguageTag(p.token.text) {
			p.unexpected("a language tag")
		}
		literal.Datatype = ns.LangString
		literal.Language = p.advance().text
	} else if p.accept("^^") {
		literal.Datatype = p.iri()
	}
	return literal
}

func numeral(text string) rdf.Value {
	switch {
	case strings.ContainsAny(text, "eE"):
		return rdf.NewLiteral(text, ns.XSDDouble)
	case strings.Contains(text, "."):
		return rdf.NewLiteral(text, ns.XSDDecimal)
	}
	return rdf.NewLiteral(text, ns.XSDInteger)
}

func (p *parser) prologue() {
	for {
		switch {
		case p.accept("BASE"):
			p.result.base = p.fullIRI()
		case p.accept("PREFIX"):
			if p.token.kind != nameToken || p.token.text != "" {
				p.unexpected(`a prefix that ends in ":"`)
			}
			prefix := p.advance().prefix
			p.prefixes[prefix] = p.fullIRI()
		default:
			return
		}
	}
}

func (p *parser) fullIRI() string {
	if p.token.kind != iriToken {
		p.unexpected("an IRI in < >")
	}
	return p.iri()
}

func (p *parser) query() {
	p.token = p.scan(0)
	p.prologue()
	if p.is("CONSTRUCT") || p.is("DESCRIBE") {
		p.refuse(p.token, "only SELECT and ASK queries can be run")
		return
	}
	q := p.result
	q.IsAsk = p.is("ASK")
	s := p.selection(true)
	if p.token.kind != endOfQuery {
		p.unexpected("the end of the query")
	}
	q.Variables = s.names
	q.columns = s.columns
	q.run = s.plan(p)(func(x *executor) bool { return x.visit(Solution{x}) && !q.IsAsk })
}
