package turtle

import (
	"fmt"
	"maps"
	"math"
	"strings"

	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

func (l *lexer) isDirective(t *token) bool {
	if t.kind == atToken {
		return strings.EqualFold(l.text(t), "@prefix") || strings.EqualFold(l.text(t), "@base")
	}
	return l.isWord(t, "prefix") || l.isWord(t, "base")
}

func (p *parser) directive() {
	keyword := p.token
	word := p.text(&keyword)
	if p.inBlock {
		p.Errorf(keyword.span(), "%s cannot stand inside a graph", word)
	} else if lower := strings.ToLower(word); keyword.kind == atToken && word != lower {
		p.Report(rdf.Problem{Span: keyword.span(), Message: word + " must be written in lower case",
			Suggestion: lower, Edits: syntax.Replace(keyword.span(), lower), Safe: true})
	}
	p.advance()
	p.subject = node{}
	isPrefix := len(word) >= len("prefix")
	name, ok := "", true
	if isPrefix {
		name, ok = p.declaredName()
	}
	if !ok {
		return
	}
	if p.token.kind != iriToken {
		p.abandon("a namespace in <angle brackets>")
		return
	}
	namespace, _ := p.iriText(&p.token)
	if p.token.flaw == unclosed {
		namespace = p.inner(&p.token)
	}
	namespace = strings.Clone(namespace)
	if isPrefix {
		p.declare(name, namespace, p.token.span(), p.token.end)
	} else {
		p.base = namespace
	}
	p.advance()
	if keyword.kind == atToken {
		p.endStatement()
	} else if p.token.kind == '.' {
		p.Report(rdf.Problem{Span: p.token.span(), Message: word + ` takes no "." at its end; only @` + strings.ToLower(word) + " does",
			Edits: syntax.Replace(syntax.Deletion(p.src, p.token.start, p.token.end), ""), Safe: true})
		p.advance()
	}
	if len(p.graph.Triples()) == 0 {
		p.editor.headerEnd = p.previous.end
		p.editor.sparqlStyle = keyword.kind != atToken
	}
}

func (p *parser) declaredName() (string, bool) {
	t := p.token
	name := strings.TrimSuffix(p.text(&t), ":")
	switch {
	case t.kind == wordToken && p.peek(&t).kind == iriToken:
		p.Report(rdf.Problem{Span: t.span(), Message: "a colon is missing after the prefix " + name,
			Suggestion: name + ":", Edits: syntax.Insert(t.end, ":"), Safe: true})
	case t.kind != nameToken || t.innerStart != t.end:
		p.abandon(`a prefix that ends in ":"`)
		return "", false
	}
	p.advance()
	return name, true
}

func (p *parser) declare(name, namespace string, declared rdf.Span, from int) {
	if i, known := p.prefixes[name]; known && p.Doc.Prefixes[i].Namespace == namespace && p.Doc.Prefixes[i].Declared.End > 0 {
		return // records that were joined into one file each repeat their prefixes
	}
	name = strings.Clone(name) // so that the text can be freed
	p.prefixes[name] = len(p.Doc.Prefixes)
	p.Doc.Prefixes = append(p.Doc.Prefixes, rdf.Prefix{
		Name: name, Namespace: namespace, Declared: declared, Scope: rdf.Span{Start: uint32(from), End: math.MaxUint32},
	})
}

func (l *lexer) prefixOf(t *token) string { return syntax.View(l.src[t.start : t.innerStart-1]) }

func (p *parser) expand(prefix int, local string) rdf.Term {
	return p.recent.IRI(p.graph, p.Doc.Prefixes[prefix].Namespace, local, &p.scratch)
}

// prefixedName reads a name, and the rest of it if a space has cut it in two.
func (p *parser) prefixedName(at position) node {
	p.advance()
	if (p.token.kind == wordToken || p.token.kind == integerToken) && p.isRestOfName(at) {
		name := p.previous
		return p.joinName(&name)
	}
	return node{p.resolve(&p.previous, ""), p.previous.span()}
}

func (p *parser) resolve(t *token, rest string) rdf.Term {
	local := p.inner(t)
	if t.escaped {
		unescaped, _, _ := p.unescape(nil, t)
		local = string(unescaped)
	}
	if rest != "" {
		local += rest
	}
	if prefix, declared := p.findPrefix(p.prefixOf(t)); declared {
		return p.expand(prefix, local)
	}
	return p.undeclared(t, local)
}

// recentPrefix is a position in Doc.Prefixes. It holds while that has the length which it had then.
type recentPrefix struct{ position, length int32 }

// findPrefix is a look-up in p.prefixes, which would take a tenth of the parser's time.
func (p *parser) findPrefix(name string) (position int, isDeclared bool) {
	recent := &p.recentPrefixes[0]
	if name != "" {
		recent = &p.recentPrefixes[(int(name[0])+3*int(name[len(name)-1])+len(name))%len(p.recentPrefixes)]
	}
	if all := p.Doc.Prefixes; int(recent.length) == len(all) && len(all) > 0 && all[recent.position].Name == name {
		return int(recent.position), true
	}
	position, isDeclared = p.prefixes[name]
	if isDeclared {
		*recent = recentPrefix{int32(position), int32(len(p.Doc.Prefixes))}
	}
	return position, isDeclared
}

// isRestOfName reports whether the current word or number is likelier the end of the name
// before it than a term of its own.
func (p *parser) isRestOfName(at position) bool {
	word := p.text(&p.token)
	if p.token.indent >= 0 || p.inList || word == "a" || word == "true" || word == "false" || p.isDirective(&p.token) {
		return false
	}
	ahead := p.termsAhead()
	if at == asPredicate && (ahead.second.kind == wordToken || p.token.kind == integerToken && ahead.onLine != 2) {
		return false
	}
	return ahead.onLine == int(at)+1 || at == asSubject && ahead.total == 3
}

func (p *parser) joinName(name *token) node {
	rest := p.text(&p.token)
	if name.innerStart < name.end && rest[0] >= 'a' && rest[0] <= 'z' {
		rest = strings.ToUpper(rest[:1]) + rest[1:]
	}
	whole := syntax.Span(name.start, p.token.end)
	joined := p.text(name) + rest
	p.Report(rdf.Problem{Span: whole, Message: "a name cannot contain a space",
		Help: "write " + joined, Suggestion: joined, Edits: syntax.Replace(whole, joined)})
	p.advance()
	return node{p.resolve(name, rest), whole}
}

func (p *parser) undeclared(t *token, local string) rdf.Term {
	name := p.prefixOf(t)
	if name == "http" || name == "https" {
		return p.bareIRI(t)
	}
	if middle, rest, found := strings.Cut(local, ":"); found {
		if namespace, known := p.namespaceOf(name + middle); known {
			p.misspeltPrefix(t, "a stray colon splits the prefix "+name+middle, name+middle+":"+rest)
			return p.graph.IRI(namespace + rest)
		}
	}
	if len(p.usual.Namespaces[name]) == 0 && len(p.prefixes) < 1000 {
		if near := spell.Nearest(name, maps.Keys(p.prefixes), 1); len(near) == 1 && len(name) > 1 && len(name)+len(near[0]) > 4 &&
			p.Doc.Prefixes[p.prefixes[near[0]]].Declared.End > 0 {
			p.misspeltPrefix(t, fmt.Sprintf("the prefix %q is not declared", name+":"), near[0]+":"+p.inner(t))
			return p.expand(p.prefixes[near[0]], local)
		}
	}
	problem, namespace := syntax.UndeclaredPrefix(name, t.span(), p.usual.Namespaces[name], func(namespace string) (string, []rdf.Edit) {
		return p.editor.declaration(name, namespace)
	})
	if len(p.usual.Namespaces[name]) == 0 {
		p.Doubt(p.subject.term, rdf.CutShort)
	} else if p.declaredLater(name) {
		problem.Message = fmt.Sprintf("the prefix %q is used before it is declared", name+":")
		problem.Help = "move the declaration up"
		problem.Edits = nil
	}
	p.Report(problem)
	p.declare(name, namespace, rdf.Span{}, t.start)
	return p.expand(p.prefixes[name], local)
}

func (p *parser) declaredLater(name string) bool {
	rest := syntax.View(p.src[p.token.start:])
	return strings.Contains(rest, "@prefix "+name+":") || strings.Contains(rest, "PREFIX "+name+":")
}

func (p *parser) namespaceOf(prefix string) (string, bool) {
	if i, declared := p.prefixes[prefix]; declared {
		return p.Doc.Prefixes[i].Namespace, true
	}
	if usual := p.usual.Namespaces[prefix]; len(usual) > 0 {
		return usual[0], true
	}
	return "", false
}

func (p *parser) misspeltPrefix(t *token, message, meant string) {
	p.Report(rdf.Problem{Rule: rdf.RuleUndeclaredPrefix, Span: t.span(), Message: message,
		Help: "write " + meant, Suggestion: meant, Edits: syntax.Replace(t.span(), meant)})
}

// bareIRI reads an IRI that lacks its angle brackets, of which the lexer saw only "http:".
func (p *parser) bareIRI(t *token) rdf.Term {
	end := t.end
	for end < len(p.src) && byteClass[p.src[end]]&iriByte != 0 {
		end++
	}
	text := strings.TrimRight(string(p.src[t.start:end]), ".;,")
	t.end = t.start + len(text)
	problem := rdf.Problem{Span: t.span(), Message: "an IRI needs <angle brackets>", Suggestion: "<" + text + ">"}
	if p.at(t.end) == '>' {
		t.end++
	}
	problem.Edits = syntax.Replace(t.span(), problem.Suggestion)
	p.Report(problem)
	p.rewindComments(t.start)
	p.token = *t
	p.advance()
	return p.graph.IRI(text)
}

func (p *parser) rewindComments(to int) {
	for n := len(p.Doc.Comments); n > 0 && int(p.Doc.Comments[n-1].Start) >= to; n-- {
		p.Doc.Comments = p.Doc.Comments[:n-1]
	}
}

// nameWithoutColon reads a bare word as the name that it would be with its colon.
func (p *parser) nameWithoutColon() (node, bool) {
	t := p.token
	word := p.text(&t)
	if p.isA(&t) || p.isDirective(&t) || word == "true" || word == "false" || p.isProse() {
		return node{}, false
	}
	prefix, found := "", false
	for cut := min(len(word)-1, 16); cut >= 0 && !found; cut-- {
		prefix = word[:cut]
		_, found = p.prefixes[prefix]
	}
	if _, hasDefault := p.prefixes[""]; hasDefault && (strings.Contains(p.nearby(&t), ":"+word) || !isNameStart(rune(word[len(prefix)]))) {
		prefix = ""
	}
	n := node{span: t.span()}
	problem := rdf.Problem{Span: n.span, Message: fmt.Sprintf("a colon is missing from the name %s", word),
		Help: "a name needs a prefix and a colon; text needs quotes"}
	if found {
		local := word[len(prefix):]
		n.term = p.expand(p.prefixes[prefix], local)
		problem.Suggestion = prefix + ":" + local
		problem.Help = "write " + problem.Suggestion + ", or put text in quotes"
		problem.Edits = syntax.Replace(n.span, problem.Suggestion)
	}
	p.Report(problem)
	p.advance()
	return n, true
}

// nearby returns the text around a token.
func (p *parser) nearby(t *token) string {
	return syntax.View(p.src[max(0, t.start-repairReach):min(len(p.src), t.end+repairReach)])
}

// isProse reports whether the current word starts a run of words, as unquoted text does.
func (p *parser) isProse() bool {
	next := p.peek(&p.token)
	return next.kind == wordToken && next.indent < 0 && !p.isA(&next)
}
