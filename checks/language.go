package checks

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"

	"github.com/biblint/biblint/internal/model/meaning"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/rdf"
	"github.com/biblint/biblint/shacl"
)

func languageTag(d shacl.Declaration) (constraint, error) { return tagCheck(judgeTag).whenOn(d) }

func currentLanguageTag(d shacl.Declaration) (constraint, error) {
	return tagCheck(judgeWithdrawnTag).whenOn(d)
}

func tagCheck(judge func(tag string) tagFault) termCheck {
	bind := func(_ *meaning.Reading, g *rdf.Graph) termJudge {
		var known sync.Map // a catalogue has a few tags, and each very often
		return func(t rdf.Term) *shacl.Result {
			tag := g.Language(t)
			if tag == "" || tag == "en" {
				return nil
			}
			cached, found := known.Load(tag)
			if !found {
				cached, _ = known.LoadOrStore(tag, judge(tag))
			}
			fault, _ := cached.(tagFault)
			if fault.cause == "" {
				return nil
			}
			r := &shacl.Result{Args: []shacl.Arg{text("tag", "@"+tag), text("cause", fault.cause)}}
			if fault.meant != "" {
				meant := g.Value(t)
				meant.Language = fault.meant
				r.Correction = &shacl.Correction{Suggestion: meant, Safe: fault.isCertain}
			}
			return r
		}
	}
	place := func(u termUse, r *shacl.Result) bool {
		withChange(u, r)
		if r.Correction != nil {
			r.Correction.Suggestion = rdf.NewLiteral(r.Correction.Suggestion.Language, "")
		}
		return true
	}
	return termCheck{bind: bind, place: place}
}

type tagFault struct {
	cause, meant string
	isCertain    bool
}

const malformedTag = "does not have the form language-script-region"

// tagsByName holds the languages that are most often tagged with their name.
var tagsByName = map[string]string{
	"english": "en", "french": "fr", "german": "de", "deutsch": "de", "spanish": "es", "italian": "it", "latin": "la",
	"dutch": "nl", "russian": "ru", "chinese": "zh", "japanese": "ja", "korean": "ko", "arabic": "ar", "hebrew": "he",
}

// tagsOfRetiredCodes holds the codes that ISO 639-2 has given up. MARC used them more widely than today's tags.
var tagsOfRetiredCodes = map[string]string{"mol": "ro", "scc": "sr", "scr": "hr"}

func judgeTag(tag string) tagFault {
	const takesTwoLetters = "is not allowed: a language that has a code of two letters is tagged with that"
	primary, _, _ := strings.Cut(strings.ToLower(tag), "-")
	rest := tag[len(primary):]
	switch preferred := vocab.PreferredSubtag(primary); {
	case preferred != "" && len(primary) == 3:
		return tagFault{takesTwoLetters, preferred + rest, isPreferred(preferred + rest)}
	case tagsOfRetiredCodes[primary] != "":
		return tagFault{cause: takesTwoLetters, meant: tagsOfRetiredCodes[primary] + rest}
	case tagsByName[primary] != "":
		return tagFault{cause: "is a name, not a code", meant: tagsByName[primary] + rest}
	}
	return tagFault{cause: faultOfTag(tag)}
}

// judgeWithdrawnTag faults the codes of two letters that the registry still allows, but has replaced.
func judgeWithdrawnTag(tag string) tagFault {
	primary, _, _ := strings.Cut(tag, "-")
	if len(primary) != 2 || vocab.PreferredSubtag(primary) == "" || faultOfTag(tag) != "" {
		return tagFault{}
	}
	meant := vocab.PreferredSubtag(primary) + tag[len(primary):]
	return tagFault{"has been withdrawn", meant, isPreferred(meant)}
}

// splitTag parts a tag before its first extension, which starts with a subtag of one character.
func splitTag(tag string) (core, extensions []string) {
	subtags := strings.Split(strings.ToLower(tag), "-")
	length := 1
	for length < len(subtags) && len(subtags[length]) > 1 {
		length++
	}
	return subtags[:length], subtags[length:]
}

// isPreferred reports whether a tag is valid, and the registry prefers nothing to what follows its language.
func isPreferred(tag string) bool {
	core, _ := splitTag(tag)
	isExtendedLanguage := len(core) > 1 && len(core[1]) == 3 && core[1][0] > '9' // zh-yue is to be written yue
	if isExtendedLanguage || faultOfTag(tag) != "" {
		return false
	}
	rest := strings.Join(append([]string{"und"}, core[1:]...), "-")
	current, _ := language.Deprecated.Parse(rest)
	return strings.EqualFold(current.String(), rest)
}

// faultOfTag returns why the registry does not allow a tag, or "". The library knows the scripts,
// regions and variants, but neither the newest languages nor all that RFC 6497 allows.
func faultOfTag(tag string) string {
	core, extensions := splitTag(tag)
	if len(core[0]) == 1 { // private as a whole, or as old as i-klingon
		return faultOfCore(strings.Split(tag, "-"))
	}
	fault := faultOfCore(core)
	isPrivate := len(core[0]) == 3 && core[0] >= "qaa" && core[0] <= "qtz"
	switch {
	case fault != "" && vocab.IsLanguageSubtag(core[0]):
		fault = faultOfCore(append([]string{"und"}, core[1:]...))
	case fault == "" && len(core[0]) == 3 && !isPrivate && !vocab.IsLanguageSubtag(core[0]):
		fault = unregistered(core[0])
	}
	if fault != "" {
		return fault
	}
	return faultOfExtensions(extensions)
}

func unregistered(subtag string) string {
	return fmt.Sprintf("holds %q, which is not in the registry of language tags", subtag)
}

func faultOfCore(subtags []string) string {
	_, err := language.Raw.Parse(strings.Join(subtags, "-"))
	if unknown, isUnknown := errors.AsType[language.ValueError](err); isUnknown {
		return unregistered(unknown.Subtag())
	}
	if err != nil {
		return malformedTag
	}
	return ""
}

func faultOfExtensions(subtags []string) string {
	const longestSubtag = 8
	if slices.ContainsFunc(subtags, func(subtag string) bool { return len(subtag) > longestSubtag }) {
		return malformedTag
	}
	for len(subtags) > 0 {
		extension, rest := splitTag(strings.Join(subtags, "-"))
		switch {
		case extension[0] == "x" && len(subtags) > 1: // all that follows is private
			return ""
		case len(extension) == 1:
			return malformedTag
		case extension[0] == "t":
			if fault := faultOfSource(extension[1:]); fault != "" {
				return fault
			}
		}
		subtags = rest
	}
	return ""
}

// faultOfSource judges what follows "t": the language that a text was transformed from, and fields such as m0-alaloc.
func faultOfSource(subtags []string) string {
	isField := func(subtag string) bool { return len(subtag) == 2 && subtag[1] <= '9' }
	if isField(subtags[len(subtags)-1]) {
		return malformedTag
	}
	if first := slices.IndexFunc(subtags, isField); first >= 0 {
		subtags = subtags[:first]
	}
	if len(subtags) == 0 {
		return ""
	}
	return faultOfTag(strings.Join(subtags, "-"))
}
