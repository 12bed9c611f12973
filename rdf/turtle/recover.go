package turtle

import (
	"fmt"
	"slices"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/syntax"
	"github.com/biblint/biblint/rdf"
)

// peek returns the token after t.
func (p *parser) peek(t *token) token {
	var next token
	(&lexer{src: p.src}).scan(&next, t.end)
	return next
}

func (p *parser) startsTerm(t *token) bool {
	return t.kind >= iriToken && t.kind <= wordToken && !p.isDirective(t) || t.kind == '[' || t.kind == '('
}

func (p *parser) couldBePredicate(t *token) bool {
	return t.kind == nameToken || t.kind == iriToken || p.isA(t)
}

// run describes the terms that come before the next punctuation. Their number tells which
// mark is missing: one is a further value, two a property and value, three a new statement.
type run struct {
	total, onLine int
	second        token
	stop          kind
}

func (p *parser) termsAhead() run {
	const enough = 7
	var r run
	t := p.token
	for sameLine := true; p.startsTerm(&t) && r.total < enough; {
		sameLine = sameLine && (r.total == 0 || t.indent < 0)
		if sameLine {
			r.onLine++
		}
		r.total++
		if r.total == 2 {
			r.second = t
		}
		if t.kind == '[' || t.kind == '(' {
			break
		}
		isString := t.kind == stringToken
		t = p.peek(&t)
		if isString && t.kind == caretsToken {
			t = p.peek(&t)
			t = p.peek(&t)
		} else if isString && t.kind == atToken && t.indent < 0 {
			t = p.peek(&t)
		}
	}
	r.stop = t.kind
	return r
}

func (p *parser) startsStatement(ahead run) bool {
	if p.isDirective(&p.token) {
		return true
	}
	if ahead.total < 3 || !p.couldBePredicate(&ahead.second) || p.isA(&p.token) {
		return false
	}
	return ahead.onLine == 3 && ahead.total != 4 || p.isOutdented() && ahead.onLine != 2
}

func (p *parser) isOutdented() bool { return p.token.indent >= 0 && p.token.indent <= p.indent }

// breaksOff reports whether a whole new statement starts where the current one needs another term.
func (p *parser) breaksOff() bool {
	if !p.isOutdented() {
		return false
	}
	ahead := p.termsAhead()
	return ahead.onLine == 3 && ahead.total == 3 && p.startsStatement(ahead)
}

func (p *parser) startsPair(ahead run) bool {
	return p.couldBePredicate(&p.token) && (ahead.onLine == 2 || ahead.total >= 2 && ahead.total%2 == 0)
}

// isPlainlyProperty reports whether a token is "a", a recent predicate, or a name in lower case from
// a well-known namespace. That must not be the namespace of the value before it, as codes have such names too.
func (p *parser) isPlainlyProperty(t, value *token) bool {
	const recent = 1000
	if p.isA(t) {
		return true
	}
	full := p.iriOf(t)
	predicate := p.graph.Find(full)
	triples := p.graph.Triples()
	if slices.ContainsFunc(triples[max(0, len(triples)-recent):], func(triple rdf.Triple) bool { return triple.Predicate == predicate }) {
		return true
	}
	namespace, local := ns.Split(full)
	valueNamespace, _ := ns.Split(p.iriOf(value))
	isWellKnown := p.usual.Prefixes[namespace] != "" && p.usual.Prefixes[namespace] != "ex"
	isCode := namespace == valueNamespace && startsInLowerCase(ns.Local(p.iriOf(value)))
	return isWellKnown && startsInLowerCase(local) && !isCode
}

func startsInLowerCase(name string) bool { return name != "" && name[0] >= 'a' && name[0] <= 'z' }

// iriOf returns what a name or an IRI stands for, or "".
func (p *parser) iriOf(t *token) string {
	if t.kind == iriToken {
		return p.absolute(p.inner(t))
	}
	if t.kind != nameToken {
		return ""
	}
	if prefix, isDeclared := p.prefixes[p.prefixOf(t)]; isDeclared {
		return p.graph.Text(p.expand(prefix, p.inner(t)))
	}
	return ""
}

// missing reports a mark that belongs after the previous token.
func (p *parser) missing(mark, where string, safe bool) {
	end := p.previous.end
	problem := rdf.Problem{Span: syntax.Span(end, end), Message: fmt.Sprintf("a %q is missing %s", mark, where), Suggestion: mark}
	if p.previous.flaw == unclosed {
		return // the open string or IRI swallowed it
	}
	problem.Edits = syntax.Insert(end, " "+mark)
	problem.Safe = safe && p.token.kind != endOfText // the file may have been cut off, and a "." would hide that
	p.Report(problem)
}

func (p *parser) wrongMark(at rdf.Span, right, message string) {
	p.Report(rdf.Problem{Span: at, Message: message, Help: fmt.Sprintf("write %q", right),
		Suggestion: right, Edits: syntax.Replace(at, right)})
}

func (p *parser) missingComma() bool {
	if !p.startsTerm(&p.token) {
		return false
	}
	ahead := p.termsAhead()
	if p.startsStatement(ahead) || p.startsPair(ahead) || p.isA(&p.token) || p.token.kind == wordToken && p.isProse() {
		return false
	}
	if p.isOutdented() && (p.token.kind == '[' || ahead.stop == endOfText) {
		return false
	}
	p.missing(",", "between two values", false)
	return true
}

// misplacedComma handles a comma that no further value follows.
func (p *parser) misplacedComma() bool {
	comma := p.previous
	switch p.token.kind {
	case ';', '.', ']':
		p.Report(rdf.Problem{Span: comma.span(), Message: "no value follows this comma", Help: "remove it, or add the value",
			Edits: syntax.Replace(syntax.Deletion(p.src, comma.start, comma.end), "")})
		return true
	case nameToken, iriToken, wordToken:
		next := p.peek(&p.token)
		if p.startsTerm(&next) && next.indent < 0 && (next.kind != wordToken && next.kind != integerToken || p.isA(&p.token)) &&
			p.termsAhead().onLine == 2 {
			p.wrongMark(comma.span(), ";", `a "," separates values, but a new property follows`)
			p.pendingPair = true
			return true
		}
	}
	return false
}

// recoverAfterObjects decides what follows a predicate's objects when no ";" does. It reports
// whether another predicate of the same subject is next.
func (p *parser) recoverAfterObjects(subject node) bool {
	for {
		if p.pendingPair {
			p.pendingPair = false
			return true
		}
		switch p.token.kind {
		case '.':
			return p.depth > 0 && p.dotInBrackets()
		case endOfText:
			return false
		case ']':
			if p.depth > 0 {
				return false
			}
		case '}':
			if p.inBlock {
				return false
			}
		}
		switch ahead := p.termsAhead(); {
		case p.startsStatement(ahead), p.isOutdented() && p.depth == 0 && p.startsTerm(&p.token) && !p.startsPair(ahead):
			return false
		case p.startsPair(ahead):
			// Three names in a row could as well be three values that lack their commas.
			startsLine := p.token.indent >= 0 && ahead.onLine == 2
			takesNoName := ahead.second.kind != nameToken && ahead.second.kind != iriToken
			safe := p.isA(&p.token) || startsLine && takesNoName || (startsLine || takesNoName) && p.isPlainlyProperty(&p.token, &p.previous)
			p.missing(";", "before the next property", safe && (p.token.indent != 0 || p.indent > 0 || ahead.total == 2))
			return true
		}
		p.skipRest(subject, `";" or "."`)
		if p.ended {
			return false
		}
		if p.token.kind == ';' {
			return p.morePredicates(subject)
		}
	}
}

// dotInBrackets handles a "." inside [ … ] that stands for ";" or for nothing.
func (p *parser) dotInBrackets() bool {
	dot := p.token
	p.token = p.peek(&dot)
	closes, continues := p.token.kind == ']', p.startsPair(p.termsAhead()) && !p.isOutdented()
	p.token = dot
	if closes || continues {
		p.wrongMark(dot.span(), ";", `a "." cannot stand inside [ ]`)
		p.advance()
	}
	return continues
}

func (p *parser) semicolonEndsStatement() bool {
	if !p.isOutdented() && (p.token.kind != atToken || !p.isDirective(&p.token)) {
		if p.token.kind != nameToken || p.at(p.token.end+1) != 'a' || p.at(p.token.end+2) != ' ' {
			return false
		}
	}
	if !p.startsStatement(p.termsAhead()) {
		return false
	}
	if p.depth == 0 {
		p.wrongMark(p.previous.span(), ".", `this ";" continues the statement, but a new subject follows`)
		p.ended = true
	}
	return true
}

// continuesLastStatement handles a "." that stands for ";": a property and a value follow,
// with no subject. Sound statements are mostly not indented, and skip the look ahead.
func (p *parser) continuesLastStatement() bool {
	if p.subject.term == rdf.None || p.previous.kind != '.' || p.token.indent == 0 || !p.couldBePredicate(&p.token) {
		return false
	}
	ahead := p.termsAhead()
	if ahead.total != 2 && (ahead.onLine != 2 || p.couldBePredicate(&ahead.second)) {
		return false
	}
	p.wrongMark(p.lastDot, ";", `this "." ends the statement, but another property follows`)
	p.indent = p.lastIndent
	return true
}

func (p *parser) close(mark kind, opened node) {
	p.depth--
	if p.token.kind == mark && !p.ended {
		p.advance()
		return
	}
	p.Doubt(opened.term, rdf.CutShort)
	p.Doubt(p.subject.term, rdf.CutShort)
	if !p.ended {
		p.Report(rdf.Problem{Span: opened.span, Message: fmt.Sprintf("this %q is never closed", p.src[opened.span.Start:opened.span.End]),
			Help: fmt.Sprintf("add the missing %q", string(rune(mark)))})
	}
	if !p.ended && (mark == ']' || p.token.kind != ';') {
		p.ended = true
		if p.token.kind == '.' {
			p.advance()
		}
	}
}

func (p *parser) unexpected(expected string) {
	t := &p.token
	switch {
	case t.kind == endOfText:
		p.Errorf(syntax.Span(p.previous.end, p.previous.end), "the file ends where %s should follow", expected)
	case t.kind == wordToken && p.isProse():
		p.Report(rdf.Problem{Span: t.span(), Message: fmt.Sprintf("expected %s, but found text without quotes", expected),
			Help: `put text in "quotes", or start a comment with #`})
	case t.kind == strayToken && syntax.CurlyQuote(p.src[t.start:]) > 0:
		p.Report(rdf.Problem{Span: t.span(), Message: "curly quotes cannot open or close a value", Help: `use straight quotes (")`})
	case p.text(t) == "\u00a0":
		p.Report(rdf.Problem{Span: t.span(), Message: "a no-break space (U+00A0) cannot separate terms", Help: "use an ordinary space"})
	default:
		p.Errorf(t.span(), "expected %s, but found %s", expected, syntax.Show(p.text(t)))
	}
}

// discard passes over a token. A node that it names may have lost a link.
func (p *parser) discard() {
	switch t := &p.token; t.kind {
	case nameToken:
		if prefix, declared := p.prefixes[p.prefixOf(t)]; declared {
			p.Doubt(p.expand(prefix, p.inner(t)), rdf.CutShort)
		}
	case iriToken:
		p.Doubt(p.graph.IRI(p.absolute(p.inner(t))), rdf.CutShort)
	case blankToken:
		p.Doubt(p.graph.Intern(rdf.Value{Kind: rdf.Blank, Text: p.inner(t)}), rdf.CutShort)
	}
	p.advance()
}

// skipRest reports the current token and skips to the next predicate or statement.
func (p *parser) skipRest(subject node, expected string) {
	p.Doubt(subject.term, rdf.CutShort)
	if p.startsStatement(p.termsAhead()) && p.token.indent >= 0 {
		p.Errorf(syntax.Span(p.previous.end, p.previous.end), "the statement breaks off where %s should follow", expected)
		p.ended = true
		return
	}
	p.unexpected(expected)
	p.skip(true)
}

// abandon reports the current token and skips the whole statement.
func (p *parser) abandon(expected string) {
	p.unexpected(expected)
	p.subject = node{}
	if p.token.start == p.statementStart {
		lone := p.token.kind == '.'
		p.discard()
		if lone || p.token.indent >= 0 && p.startsStatement(p.termsAhead()) {
			return
		}
	}
	p.skip(false)
	if !p.ended && p.token.kind == '.' {
		p.advance()
	}
}

func (p *parser) skip(stopAtSemicolon bool) {
	for open := 0; ; p.discard() {
		switch k := p.token.kind; {
		case k == endOfText, p.isOutdented() && p.startsStatement(p.termsAhead()):
			p.ended = true
			return
		case k == '[' || k == '(':
			open++
		case (k == ']' || k == ')') && open > 0:
			open--
		case k == '.' && !isLocalStart(rune(p.at(p.token.end))), k == '}' && p.inBlock,
			k == ']' && p.depth > 0, k == ';' && open == 0 && stopAtSemicolon:
			return
		}
	}
}

func (p *parser) skipLine(subject node, expected string, started bool) {
	p.Doubt(subject.term, rdf.CutShort)
	if started && p.token.indent >= 0 {
		p.Errorf(syntax.Span(p.previous.end, p.previous.end), "the line ends where %s should follow", expected)
		return
	}
	if k := p.token.kind; k == nameToken || k == atToken || k == ';' || k == '[' || p.isA(&p.token) {
		p.Report(rdf.Problem{Span: p.token.span(), Message: syntax.Show(p.text(&p.token)) + " is Turtle, which N-Triples and N-Quads do not allow",
			Help: "name the file .ttl, or pass --input-format turtle"})
	} else {
		p.unexpected(expected)
	}
	for p.discard(); p.token.indent < 0 && p.token.kind != endOfText; {
		p.discard()
	}
}
