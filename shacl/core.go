package shacl

import (
	"strings"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/rdf"
)

func coreComponents() []Component {
	component := func(parameter, message string, compile func(Declaration) (Constraint, error)) Component {
		name := strings.ToUpper(parameter[:1]) + parameter[1:]
		return Component{IRI: ns.SH + name + "ConstraintComponent", Parameter: ns.SH + parameter, Message: message, Compile: compile}
	}
	return []Component{
		component("class", "{$value} must be of the class {$class}", class),
		component("datatype", "{$value} must have the datatype {$datatype}", datatype),
		component("nodeKind", "{$value} must be {$kind}", nodeKind),
		component("minCount", "{$this} needs at least {$minCount} values of {$path}, but has {$count}", minCount),
		component("maxCount", "{$this} may have at most {$maxCount} values of {$path}, but has {$count}", maxCount),
		component("minExclusive", "{$value} must be greater than {$minExclusive}", bound(func(order int) bool { return order > 0 })),
		component("minInclusive", "{$value} must be at least {$minInclusive}", bound(func(order int) bool { return order >= 0 })),
		component("maxExclusive", "{$value} must be less than {$maxExclusive}", bound(func(order int) bool { return order < 0 })),
		component("maxInclusive", "{$value} must be at most {$maxInclusive}", bound(func(order int) bool { return order <= 0 })),
		component("minLength", "the length of {$value} must be at least {$minLength}", length(func(size, limit int) bool { return size >= limit })),
		component("maxLength", "the length of {$value} must be at most {$maxLength}", length(func(size, limit int) bool { return size <= limit })),
		component("pattern", "{$value} does not match the pattern {$pattern}", pattern),
		component("languageIn", "{$value} must be tagged with one of the languages {$languageIn}", languageIn),
		component("uniqueLang", "{$this} has more than one value of {$path} in the language {$language}", uniqueLang),
		component("equals", "{$value} must be a value of both {$path} and {$equals}", equals),
		component("disjoint", "{$value} cannot also be a value of {$disjoint}", disjoint),
		component("lessThan", "{$value} must be less than {$other}, the value of {$lessThan}", lessThan(false)),
		component("lessThanOrEquals", "{$value} must be at most {$other}, the value of {$lessThanOrEquals}", lessThan(true)),
		component("hasValue", "{$this} needs {$hasValue} as a value of {$path}", hasValue),
		component("in", "{$value} is not one of the allowed values: {$in}", in),
		component("closed", "the property {$path} is not allowed on {$node}", closed),
		component("not", "{$value} is not allowed here: it fits {$not}", not),
		component("and", "{$value} must fit all of {$and}", and),
		component("or", "{$value} fits none of the alternatives", or),
		component("xone", "{$value} fits {$count} of the alternatives, but must fit exactly one", xone),
		component("node", "{$value} must fit {$node}", node),
		component("property", "", property),
		{IRI: dash + "SingleLineConstraintComponent", Parameter: dash + "singleLine", Message: "{$value} must be on a single line", Compile: singleLine},
		component("qualifiedMinCount", "{$this} needs at least {$qualifiedMinCount} of its {$path} to fit {$qualifiedValueShape}, but has {$count}", qualified(true)),
		component("qualifiedMaxCount", "{$this} may have at most {$qualifiedMaxCount} of its {$path} fit {$qualifiedValueShape}, but has {$count}", qualified(false)),
	}
}

// eachValue makes a constraint from a test of one value.
func eachValue(bind func(*Data) func(rdf.Term) bool) Constraint {
	return func(d *Data) Check {
		passes := bind(d)
		return func(v *Visit) {
			for _, value := range v.Values {
				if !passes(value.Node) {
					v.reject(value)
				}
			}
		}
	}
}

// always makes a constraint from a check that needs nothing of the data graph.
func always(check Check) Constraint { return func(*Data) Check { return check } }
