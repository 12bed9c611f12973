package shacl

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

// The local names of the SHACL vocabulary, by what it means to misspell or to use one.
var (
	validatingTerms = strings.Fields(`path property node class datatype nodeKind minCount maxCount minExclusive minInclusive
		maxExclusive maxInclusive minLength maxLength pattern flags languageIn uniqueLang equals disjoint lessThan lessThanOrEquals
		not and or xone qualifiedValueShape qualifiedValueShapesDisjoint qualifiedMinCount qualifiedMaxCount closed
		ignoredProperties hasValue in targetClass targetNode targetSubjectsOf targetObjectsOf deactivated
		inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath`)
	unsupportedTerms = strings.Fields(`sparql target js rule validator nodeValidator propertyValidator entailment expression values
		targetWhere memberShape minListLength maxListLength uniqueMembers singleLine someValue rootClass subsetOf
		reifierShape reificationRequired nodeByExpression`)
	otherTerms = strings.Fields(`name description order group defaultValue message severity prefixes declare prefix namespace
		select ask construct update parameter optional labelTemplate shapesGraph suggestedShapesGraph shapesGraphWellFormed
		conforms result detail focusNode resultMessage resultPath resultSeverity sourceConstraint sourceShape
		sourceConstraintComponent value resultAnnotation annotationProperty annotationValue annotationVarName returnType condition
		subject predicate object this filterShape nodes intersection union jsFunctionName jsLibrary jsLibraryURL
		Shape NodeShape PropertyShape PropertyGroup BlankNode IRI Literal BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral NodeKind
		Violation Warning Info Severity ValidationReport ValidationResult AbstractResult ConstraintComponent Parameter
		Parameterizable PrefixDeclaration Validator Target TargetType Function Rule TripleRule ResultAnnotation`)
)

func isTerm(local string) bool {
	return slices.Contains(validatingTerms, local) || slices.Contains(otherTerms, local) || slices.Contains(unsupportedTerms, local) ||
		strings.HasSuffix(local, "ConstraintComponent") || strings.HasPrefix(local, "SPARQL") || strings.HasPrefix(local, "JS")
}

func nearestTerm(local string, asClass bool) string {
	candidates := slices.DeleteFunc(slices.Concat(validatingTerms, unsupportedTerms, otherTerms), func(term string) bool {
		return term[0] < 'a' != asClass
	})
	return spell.Suggest(local, slices.Values(candidates))
}

func (c *compiler) hasMisspelt(node rdf.Term, term string) bool {
	return slices.ContainsFunc(c.graph.Edges(node), func(e rdf.Edge) bool {
		local, inSHACL := strings.CutPrefix(c.graph.Text(e.Predicate), ns.SH)
		return inSHACL && nearestTerm(local, false) == term
	})
}

// checkTerms reports the terms that a validator would otherwise pass over in silence.
func (c *compiler) checkTerms(extension Extension) {
	extensionTerms := append(slices.Clone(extension.Terms), ns.Lint+"when", ns.Lint+"unless")
	for _, component := range extension.Components {
		extensionTerms = append(extensionTerms, component.Parameter)
	}
	wrongNamespaces := map[string]bool{}
	check := func(term rdf.Term, uses []rdf.Statement, part Part) {
		iri := c.graph.Text(term)
		namespace, local := ns.Split(iri)
		var message string
		fatal := true
		switch {
		case namespace == ns.SH:
			message, fatal = describeTerm(local, part == Object)
		case namespace == ns.Lint && !slices.Contains(extensionTerms, iri):
			names := make([]string, len(extensionTerms))
			for i := range extensionTerms {
				names[i] = short(extensionTerms[i])
			}
			message = "biblint has no term " + short(iri) + spell.DidYouMean(short(iri), names)
		case isMistakenSHACL(iri) && !wrongNamespaces[namespace]:
			wrongNamespaces[namespace] = true
			c.fatal(uses[0], part, "<%s> is not in the SHACL namespace, which is <%s>", iri, ns.SH)
		}
		for i := 0; i < len(uses) && message != ""; i++ {
			if subject := c.graph.Triples()[uses[i]].Subject; !c.has(subject, ns.SH+"deactivated", "true") {
				c.problems = append(c.problems, Problem{uses[i], part, message, fatal})
			}
		}
	}
	for _, predicate := range c.graph.Predicates() {
		check(predicate, c.graph.Statements(predicate), Predicate)
	}
	for _, s := range c.graph.Statements(c.graph.Find(ns.Type)) {
		check(c.graph.Triples()[s].Object, []rdf.Statement{s}, Object)
	}
}

func describeTerm(local string, asClass bool) (message string, fatal bool) {
	switch {
	case !asClass && slices.Contains(unsupportedTerms, local):
		return "sh:" + local + " is beyond SHACL Core, and biblint cannot evaluate it", true
	case isTerm(local) && local[0] < 'a' == asClass:
		return "", false
	}
	what, meant := "property", nearestTerm(local, asClass)
	if asClass {
		what = "class"
	}
	message = "SHACL has no " + what + " sh:" + local
	if meant == "" {
		return message + ", so it is ignored", false
	}
	return message + "; did you mean sh:" + meant + "?", !slices.Contains(otherTerms, meant)
}

func isMistakenSHACL(iri string) bool {
	namespace, local := ns.Split(iri)
	if _, rest, found := strings.Cut(iri, "shacl"); found && strings.Contains(iri, "w3.org/") && isTerm(strings.TrimLeft(rest, "/#")) {
		return true
	}
	return spell.Distance(namespace, ns.SH, 2) <= 2 && isTerm(local)
}
