package service

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/biblint/biblint/report"
)

// marvaPath may be followed by anything, as Marva adds the name of its stage.
const marvaPath = "/marva"

type marvaAnswer struct {
	Status     map[string]string `json:"status"`
	Validation []marvaMessage    `json:"validation"`
}

type marvaMessage struct {
	Level   string `json:"level"`
	Message string `json:"message"`
}

type marvaError struct {
	Message string `json:"message"`
}

func (s *service) marva(r *request) (response, error) {
	var posted struct {
		RDFXML string `json:"rdfxml"`
	}
	if err := json.Unmarshal(r.body, &posted); err != nil || strings.TrimSpace(posted.RDFXML) == "" {
		return response{}, refuse(http.StatusBadRequest, `the body is not JSON of the form {"rdfxml": "…"}`)
	}
	source := sourceOf(bodyName+".rdf", []byte(posted.RDFXML))
	if err := s.room.measure(r.Context(), source); err != nil {
		return response{}, err
	}
	result, err := s.checked(r, source)
	if err != nil {
		return response{}, err
	}
	answer := marvaAnswer{Status: map[string]string{"status": "validated"}}
	for _, f := range result.Findings {
		answer.Validation = append(answer.Validation, marvaMessage{strings.ToUpper(string(f.Severity)), forMarva(f)})
	}
	if answer.Validation == nil {
		answer.Validation = []marvaMessage{{"SUCCESS", "No faults were found."}}
	}
	return asJSON(answer), nil
}

// withoutMarkup puts look-alikes in the place of what Marva reads as a link, a template or a part to cut.
var withoutMarkup = strings.NewReplacer("*", "∗", "@", "＠", "<<", "«", ">>", "»")

// forMarva links a message to its field by **label** and @template@.
func forMarva(f report.Finding) string {
	text := f.Message
	if f.Help != "" {
		text += "; " + f.Help
	}
	isPlain := func(name string) bool {
		return name != "" && withoutMarkup.Replace(name) == name && !strings.ContainsAny(name, "\r\n")
	}
	if !isPlain(f.OuterLabel) {
		return withoutMarkup.Replace(strings.TrimPrefix(f.Field+": "+text, ": "))
	}
	link := "**" + f.OuterLabel + "**"
	if isPlain(f.Template) {
		link += " (@" + f.Template + "@)"
	}
	return link + ": " + withoutMarkup.Replace(strings.TrimPrefix(text, f.OuterLabel+": "))
}
