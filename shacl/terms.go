package shacl

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/rdf"
)

const (
	dash  = "http://datashapes.org/dash#"
	rdf4j = "http://rdf4j.org/shacl-extensions#"
)

// dashConstraints are the parameters of DASH, apart from dash:singleLine.
var dashConstraints = strings.Fields(`rootClass stem coExistsWith subSetOf hasValueIn hasValueWithClass closedByTypes nonRecursive
	symmetric uniqueValueForClass uriStart indexed reifiableBy`)

// spoilt gives, for a parameter, the constraints that would fail too much if it were misspelt and left out.
var spoilt = map[string][]string{
	"flags": {ns.SH + "pattern"}, "ignoredProperties": {ns.SH + "closed"}, "property": {ns.SH + "closed"},
	"qualifiedValueShapesDisjoint": {ns.SH + "qualifiedMaxCount"},
}

// The local names of the SHACL vocabulary, by what it means to misspell or to use one.
var (
	validatingTerms = strings.Fields(`path property node class datatype nodeKind minCount maxCount minExclusive minInclusive
		maxExclusive maxInclusive minLength maxLength pattern flags languageIn uniqueLang equals disjoint lessThan lessThanOrEquals
		not and or xone qualifiedValueShape qualifiedValueShapesDisjoint qualifiedMinCount qualifiedMaxCount closed
		ignoredProperties hasValue in targetClass targetNode targetSubjectsOf targetObjectsOf deactivated
		inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath
		sparql expression rule entailment target select ask validator nodeValidator propertyValidator parameter`)
	unsupportedTerms = map[string]string{"js": " is a constraint " + inJavaScript, "values": " is a term of SHACL 1.2, and biblint cannot evaluate it"}
	newerTerms       = strings.Fields(`targetWhere uniqueValuesFor ShapeClass sparqlExpr memberShape minListLength maxListLength uniqueMembers singleLine someValue rootClass subsetOf
		reifierShape reificationRequired nodeByExpression`)
	otherTerms = strings.Fields(`name description order group defaultValue message severity prefixes declare prefix namespace
		construct update optional labelTemplate shapesGraph suggestedShapesGraph shapesGraphWellFormed
		conforms result detail focusNode resultMessage resultPath resultSeverity sourceConstraint sourceShape
		sourceConstraintComponent value resultAnnotation annotationProperty annotationValue annotationVarName returnType condition
		subject predicate object this filterShape nodes intersection union jsFunctionName jsLibrary jsLibraryURL
		Shape NodeShape PropertyShape PropertyGroup BlankNode IRI Literal BlankNodeOrIRI BlankNodeOrLiteral IRIOrLiteral NodeKind
		Violation Warning Info Severity ValidationReport ValidationResult AbstractResult ConstraintComponent Parameter
		Parameterizable PrefixDeclaration Validator Target TargetType Function Rule TripleRule ResultAnnotation`)
)

func isTerm(local string) bool {
	return slices.Contains(validatingTerms, local) || slices.Contains(otherTerms, local) || unsupportedTerms[local] != "" || slices.Contains(newerTerms, local) ||
		strings.HasSuffix(local, "ConstraintComponent") || strings.HasPrefix(local, "SPARQL") || strings.HasPrefix(local, "JS")
}

func nearestTerm(local string, asClass bool) string {
	candidates := slices.DeleteFunc(slices.Concat(validatingTerms, slices.Sorted(maps.Keys(unsupportedTerms)), otherTerms), func(term string) bool {
		return term[0] < 'a' != asClass
	})
	return spell.Suggest(local, slices.Values(candidates))
}

func (c *compiler) hasMisspelt(node rdf.Term, term string) bool {
	return slices.ContainsFunc(c.graph.Edges(node), func(e rdf.Edge) bool {
		local, inSHACL := strings.CutPrefix(c.graph.Text(e.Predicate), ns.SH)
		isKnown := slices.Contains(validatingTerms, local) || slices.Contains(otherTerms, local)
		return inSHACL && !isKnown && nearestTerm(local, false) == term
	})
}

// checkTerms reports the terms that a validator would otherwise pass over in silence.
func (c *compiler) checkTerms(extension Extension) {
	known := append(slices.Clone(extension.Terms), ns.Lint+"when", ns.Lint+"unless", ns.Lint+"template")
	for _, component := range extension.Components {
		known = append(known, component.Parameter)
	}
	wrongNamespaces := map[string]bool{}
	check := func(term rdf.Term, uses []rdf.Statement, part Part) {
		iri := c.graph.Text(term)
		switch namespace, local := ns.Split(iri); {
		case namespace == ns.SH:
			c.checkSHACLTerm(local, c.active(uses), part)
		case namespace == ns.Lint && !slices.Contains(known, iri):
			c.refuseExtensionTerm(iri, known, c.active(uses), part)
		case namespace == dash && slices.Contains(dashConstraints, local):
			c.checkDASHTerm(term, c.active(uses))
		case namespace == rdf4j && strings.HasPrefix(local, "target"):
			for s := range c.active(uses) {
				c.tolerate(s, aTarget, "it is a target of RDF4J; write sh:target with a sh:select")
			}
		case isMistakenSHACL(iri) && !wrongNamespaces[namespace]:
			wrongNamespaces[namespace] = true
			c.fail(uses[0], part, aTarget, "<%s> is not in the SHACL namespace, which is <%s>", iri, ns.SH)
		}
	}
	for _, predicate := range c.graph.Predicates() {
		check(predicate, c.graph.Statements(predicate), Predicate)
	}
	for _, s := range c.graph.Statements(c.graph.Find(ns.Type)) {
		check(c.graph.Triples()[s].Object, []rdf.Statement{s}, Object)
	}
	c.checkEntailments()
	for s := range c.active(c.graph.Statements(c.graph.Find(ns.SH + "resultAnnotation"))) {
		c.warn(s, Predicate, "sh:resultAnnotation adds nothing to biblint's results; use the variable in sh:message")
	}
}

func (c *compiler) checkEntailments() {
	for _, s := range c.graph.Statements(c.graph.Find(ns.SH + "entailment")) {
		switch regime := c.graph.Text(c.graph.Triples()[s].Object); {
		case regime == ns.SH+"Rules" && !c.settings.Rules:
			c.fail(s, Object, aTarget, "these shapes ask for their rules to be run; add --inference rules")
		case regime == entailment+"RDFS" && !c.settings.RDFS:
			c.fail(s, Object, aTarget, "these shapes ask for RDFS; add --inference rdfs")
		case regime != ns.SH+"Rules" && regime != entailment+"RDFS" && regime != entailment+"Simple":
			c.fail(s, Object, aTarget, "sh:entailment asks for <%s>; biblint has RDFS and SHACL's rules, and does no OWL reasoning", regime)
		}
	}
}

const entailment = "http://www.w3.org/ns/entailment/"

// active yields the statements that are not about a deactivated shape.
func (c *compiler) active(statements []rdf.Statement) iter.Seq[rdf.Statement] {
	return func(yield func(rdf.Statement) bool) {
		for _, s := range statements {
			if !c.has(c.graph.Triples()[s].Subject, ns.SH+"deactivated", "true") && !yield(s) {
				return
			}
		}
	}
}

func (c *compiler) refuseExtensionTerm(iri string, known []string, uses iter.Seq[rdf.Statement], part Part) {
	names := make([]string, len(known))
	for i := range known {
		names[i] = short(known[i])
	}
	for s := range uses {
		c.fail(s, part, wholeShape, "biblint has no term %s%s", short(iri), spell.DidYouMean(short(iri), names))
	}
}

func (c *compiler) checkDASHTerm(term rdf.Term, uses iter.Seq[rdf.Statement]) {
	if slices.ContainsFunc(c.defined, func(d *definedComponent) bool { return d.key == term }) {
		return
	}
	for s := range uses {
		c.tolerate(s, oneConstraint, "it is a constraint of DASH; add DASH's own definitions with --shapes")
	}
}

func (c *compiler) checkSHACLTerm(local string, uses iter.Seq[rdf.Statement], part Part) {
	message, meant := describeTerm(local, part == Object)
	if message == "" {
		return
	}
	lost := oneConstraint
	switch {
	case strings.HasPrefix(meant, "target") || meant == "ShapeClass" || meant == "entailment" || meant == "parameter" || strings.HasSuffix(meant, "alidator"):
		lost = aTarget
	case meant == "path" || strings.HasSuffix(meant, "Path"):
		lost = noPath
	case meant == "deactivated" || meant == "values":
		lost = wholeShape
	}
	for s := range uses {
		if meant == "" || slices.Contains(otherTerms, meant) {
			c.warn(s, part, "%s", message)
		} else {
			c.faults = append(c.faults, fault{Problem: Problem{Statement: s, Part: part, Message: message}, loss: lost, spoils: spoilt[meant]})
		}
	}
}

// describeTerm says what is wrong with a term, if anything is, and which term it is or stands for.
func describeTerm(local string, asClass bool) (message, meant string) {
	switch {
	case !asClass && unsupportedTerms[local] != "":
		return "sh:" + local + unsupportedTerms[local], local
	case slices.Contains(newerTerms, local):
		return "sh:" + local + " is a term of SHACL 1.2, and biblint cannot evaluate it", local
	case isTerm(local) && local[0] < 'a' == asClass:
		return "", ""
	}
	what, meant := "property", nearestTerm(local, asClass)
	if asClass {
		what = "class"
	}
	message = "SHACL has no " + what + " sh:" + local
	if meant == "" {
		return message + ", so it is ignored", ""
	}
	return message + "; did you mean sh:" + meant + "?", meant
}

func isMistakenSHACL(iri string) bool {
	namespace, local := ns.Split(iri)
	if _, rest, found := strings.Cut(iri, "shacl"); found && strings.Contains(iri, "w3.org/") && isTerm(strings.TrimLeft(rest, "/#")) {
		return true
	}
	return spell.Distance(namespace, ns.SH, 2) <= 2 && isTerm(local)
}
