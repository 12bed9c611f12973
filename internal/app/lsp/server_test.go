package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/tests/testenv"
)

const bf = "@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .\r\n"

// client is an editor. It keeps its own copy of each buffer.
type client struct {
	testing.TB
	dir      string
	in       io.Writer
	received chan message
	buffers  map[string]*document
	messages []string
	ended    chan error
}

func start(t testing.TB) *client {
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	c := &client{TB: t, dir: t.TempDir(), in: in, received: make(chan message, 4096), buffers: map[string]*document{}, ended: make(chan error, 1)}
	go func() {
		c.ended <- Serve(context.Background(), serverIn, serverOut, project.Flags{}, "test")
		_ = serverOut.Close()
	}()
	go func() {
		defer close(c.received)
		for r := bufio.NewReader(out); ; {
			m, err := readMessage(r)
			if err != nil {
				return
			}
			c.received <- m
		}
	}()
	t.Cleanup(func() { _ = in.Close() })
	c.request("initialize", `{"rootUri": %q, "capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]}}, "workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}}}`, iri.FromPath(c.dir))
	return c
}

func (c *client) uri(name string) string { return iri.FromPath(filepath.Join(c.dir, name)) }

func (c *client) send(id json.RawMessage, method, format string, args ...any) {
	if err := writeMessage(c.in, message{ID: id, Method: method, Params: fmt.Appendf(nil, format, args...)}); err != nil {
		c.Fatal(err)
	}
}

func (c *client) await(wanted func(message) bool) message {
	for m := range c.received {
		if m.Method == "window/showMessage" {
			c.messages = append(c.messages, decode[shownMessage](c, m.Params).Message)
		}
		if wanted(m) {
			return m
		}
	}
	c.Fatal("the server has gone")
	return message{}
}

func (c *client) request(method, format string, args ...any) message {
	c.send(json.RawMessage("1"), method, format, args...)
	return c.await(func(m message) bool { return m.ID != nil })
}

func decode[T any](t testing.TB, text json.RawMessage) (value T) {
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// set opens or changes a buffer, without waiting.
func (c *client) set(name, text string) {
	d := c.buffers[name]
	if d == nil {
		d = &document{uri: c.uri(name)}
		c.buffers[name] = d
		c.send(nil, "textDocument/didOpen", `{"textDocument": {"uri": %q, "version": 1, "text": %s}}`, d.uri, raw(text))
	} else {
		c.send(nil, "textDocument/didChange", `{"textDocument": {"uri": %q, "version": %d}, "contentChanges": [{"text": %s}]}`, d.uri, d.version+1, raw(text))
	}
	d.version++
	d.setText([]byte(text))
}

// diagnostics waits for those of a buffer's current version.
func (c *client) diagnostics(name string) string {
	var published publishedDiagnostics
	c.await(func(m message) bool {
		if m.Method == "textDocument/publishDiagnostics" {
			published = decode[publishedDiagnostics](c, m.Params)
		}
		return published.URI == c.uri(name) && (published.Version == nil || *published.Version == c.buffers[name].version)
	})
	var lines []string
	for _, d := range published.Diagnostics {
		lines = append(lines, fmt.Sprintf("%s %d:%d-%d", d.Code, d.Range.Start.Line, d.Range.Start.Character, d.Range.End.Character))
	}
	return strings.Join(lines, ", ")
}

func (c *client) action(name string, line int, title string) codeAction {
	actions := decode[[]codeAction](c, c.request("textDocument/codeAction",
		`{"textDocument": {"uri": %q}, "range": {"start": {"line": %d}, "end": {"line": %[2]d}}, "context": {}}`, c.uri(name), line).Result)
	at := slices.IndexFunc(actions, func(a codeAction) bool { return strings.HasPrefix(a.Title, title) })
	if at < 0 {
		c.Fatalf("no action %q among %+v", title, actions)
	}
	return actions[at]
}

func edited(text string, edits []textEdit) string {
	d := &document{}
	d.setText([]byte(text))
	for _, e := range slices.Backward(edits) {
		text = text[:d.offset(e.Range.Start)] + e.NewText + text[d.offset(e.Range.End):]
	}
	return text
}

func (c *client) apply(name string, line int, title string) string {
	text := edited(string(c.buffers[name].text), c.action(name, line, title).Edit.Changes[c.uri(name)])
	c.set(name, text)
	return text
}

func TestDiagnosticsCountUTF16(t *testing.T) {
	c := start(t)
	c.set("a.ttl", bf+"<urn:𝄞𝄞> bf:date \"19uu\" .\r\n")
	testenv.Equal(t, "open", c.diagnostics("a.ttl"), "non-edtf-date 1:19-25")

	c.buffers["a.ttl"].version++
	c.send(nil, "textDocument/didChange", `{"textDocument": {"uri": %q, "version": 2}, "contentChanges": [
		{"range": {"start": {"line": 1, "character": 22}, "end": {"line": 1, "character": 24}}, "text": "00"}]}`, c.uri("a.ttl"))
	testenv.Equal(t, "an incremental change", c.diagnostics("a.ttl"), "")

	c.set("a.ttl", "\ufeff<urn:a> .")
	testenv.Equal(t, "a byte-order mark", c.diagnostics("a.ttl"), "syntax 0:9-10")
	c.send(nil, "textDocument/didClose", `{"textDocument": {"uri": %q}}`, c.uri("a.ttl"))
	testenv.Equal(t, "closed", c.diagnostics("a.ttl"), "")
}

func TestQuickFixesAndIgnores(t *testing.T) {
	c := start(t)
	c.set("a.ttl", bf+"<urn:𝄞> bf:subjcet <urn:b> ;\r\n\tbf:date \"c1900\" ;\r\n\tbf:date \"19uu\" , “1800” .\r\n")
	c.apply("a.ttl", 1, "Fix term-typo")
	c.apply("a.ttl", 2, "Ignore non-edtf-date")
	testenv.Equal(t, "Turtle", c.apply("a.ttl", 0, "Apply all safe"),
		bf+"<urn:𝄞> bf:subject <urn:b> ;\r\n\t# biblint-ignore non-edtf-date: reason\r\n\tbf:date \"c1900\" ;\r\n\tbf:date \"19XX\" , \"1800\" .\r\n")
	testenv.Equal(t, "Turtle", c.diagnostics("a.ttl"), "")

	c.set("a.rdf", "<bf:Work xmlns:bf=\"http://id.loc.gov/ontologies/bibframe/\">\n  <bf:note><bf:Note\n bf:date=\"c1900\"/></bf:note>\n  <bf:date>c1800</bf:date>\n</bf:Work>")
	c.apply("a.rdf", 3, "Ignore")
	c.apply("a.rdf", 2, "Ignore")
	testenv.Equal(t, "RDF/XML", c.diagnostics("a.rdf"), "")
}

func TestIgnoringInJSONEditsTheConfiguration(t *testing.T) {
	c := start(t)
	path := filepath.Join(c.dir, ".biblint.yaml")
	record := func(id string) string { return `{"@id": "urn:` + id + `", "http://purl.org/dc/terms/date": "c1900"}` }
	c.set("a.jsonld", record("a"))
	testenv.Write(t, path, c.action("a.jsonld", 0, "Ignore").Edit.DocumentChanges[1].Edits[0].NewText)
	c.set("a.jsonld", "["+record("a")+",\n"+record("b")+"]")
	testenv.Equal(t, "created", c.diagnostics("a.jsonld"), "non-edtf-date 1:50-57")
	testenv.Write(t, path, edited(string(testenv.Read(t, path)), c.action("a.jsonld", 1, "Ignore").Edit.Changes[iri.FromPath(path)]))
	c.set("a.jsonld", string(c.buffers["a.jsonld"].text))
	testenv.Equal(t, "extended", c.diagnostics("a.jsonld"), "")
}

func TestSettingsAreReloaded(t *testing.T) {
	c := start(t)
	c.set("a.ttl", bf+"<urn:a> a bf:Work ; bf:date \"19uu\" .")
	testenv.Equal(t, "at first", c.diagnostics("a.ttl"), "non-edtf-date 1:28-34")
	write := func(name, text string) string {
		testenv.Write(t, filepath.Join(c.dir, name), text)
		c.send(nil, "workspace/didChangeWatchedFiles", "{}")
		return c.diagnostics("a.ttl")
	}
	const shape = bf + "@prefix sh: <http://www.w3.org/ns/shacl#> . <urn:s:Own> sh:targetClass bf:Work ; "
	write("s.ttl", shape+"sh:nodeKind sh:BlankNode .")
	testenv.Equal(t, "configured", write(".biblint.yaml", "shapes: s.ttl\nrules: {non-edtf-date: off}"), "own 1:0-7")
	testenv.Equal(t, "other shapes", write("s.ttl", shape+"sh:nodeKind sh:IRI ."), "")
	write(".biblint.yaml", "profil: none")
	if len(c.messages) != 1 || !strings.Contains(c.messages[0], `.biblint.yaml:1:1: error: there is no key "profil"`) {
		t.Errorf("the messages are %q", c.messages)
	}
	// A client that watches no files gets there too.
	if err := os.Remove(filepath.Join(c.dir, ".biblint.yaml")); err != nil {
		t.Fatal(err)
	}
	testenv.Equal(t, "polled", c.diagnostics("a.ttl"), "non-edtf-date 1:28-34")
}

func TestMergeSeesOtherFilesAndBuffers(t *testing.T) {
	const bib = "@prefix bib: <http://bibliotek-o.org/ontology/> .\n"
	c := start(t)
	testenv.Write(t, filepath.Join(c.dir, ".biblint.yaml"), "merge: true")
	testenv.Write(t, filepath.Join(c.dir, "item.ttl"), bib+"<urn:i> bib:hasActivity <urn:a> .")
	c.set("activity.ttl", bib+"<urn:a> a bib:BinderActivity ; bib:hasAgent <urn:p> .")
	testenv.Equal(t, "linked on disk", c.diagnostics("activity.ttl"), "")
	c.set("item.ttl", "")
	testenv.Equal(t, "unlinked in a buffer", c.diagnostics("activity.ttl"), "orphan 1:0-7")
}

func TestCompletionAndHover(t *testing.T) {
	c := start(t)
	testenv.Write(t, filepath.Join(c.dir, ".biblint.yaml"), "profile: bibliotek-o")
	at := func(name, method, marked string) string {
		before, after, _ := strings.Cut(marked, "|")
		c.set(name, before+after)
		return string(c.request(method, `{"textDocument": {"uri": %q}, "position": %s}`, c.uri(name), raw(c.buffers[name].position(len(before)))).Result)
	}
	const context = `{"@context": {"@vocab": "http://id.loc.gov/ontologies/bibframe/", "made": "http://bibliotek-o.org/ontology/hasActivity"}, `
	for _, test := range [][4]string{
		{"a.ttl", "completion", bf + "<urn:𝄞> bf:ma|", `"label":"mainTitle","kind":10,"detail":"datatype property","filterText":"mainTitle","textEdit":{"range":{"start":{"line":1,"character":12}`},
		{"a.ttl", "completion", "[] bf:role relators:|", `"label":"egr","kind":20,"detail":"engraver"`},
		{"a.jsonld", "completion", context + `"@type": "Wo|`, `"label":"Work","kind":7`},
		{"a.rdf", "completion", `<r xmlns:b="http://bibliotek-o.org/ontology/"><b:|`, `"label":"AuthorActivity"`},
		{"a.ttl", "hover", bf + "[] a bf:Publi|cation .", "class (BIBFRAME)\\n\\n- subclass of `bf:ProvisionActivity`\\n- the profile prefers `bib:PublisherActivity`"},
		{"a.jsonld", "hover", context + `"ma|de": {}}`, "- inverse of `bib:isActivityOf`"},
		{"a.ttl", "completion", bf + "[] bf:carrier vol|", `"label":"volume","kind":20,"detail":"nc in LC's list carriers"`},
		{"a.ttl", "completion", bf + "[] bf:media <urn:a> , |", `"newText":"\u003chttp://id.loc.gov/vocabulary/mediaTypes/n\u003e"`},
		{"a.ttl", "completion", bf + "[] bf:media <urn:a> ; bf:title |", `[]`},
		{"a.rdf", "completion", `<r xmlns:b="http://id.loc.gov/ontologies/bibframe/"><b:issuance r="|"`, `"newText":"http://id.loc.gov/vocabulary/issuance/mono"`},
		{"a.ttl", "completion", "[] rdam:|", `"label":"P30001","kind":10,"detail":"has carrier type"`},
		{"a.ttl", "hover", "[] rdam:P30|001 1 .", "- label: has carrier type"},
		{"a.ttl", "hover", "[] <urn:p> <http://id.loc.gov/vocabulary/carriers/n|c> .", "- label: volume"},
		{"a.ttl", "hover", "[] <urn:un|known> 1 .", "null"},
	} {
		if got := at(test[0], "textDocument/"+test[1], test[2]); !strings.Contains(got, test[3]) {
			t.Errorf("%s: got %.400s, want %s", test[2], got, test[3])
		}
	}
}

func TestTypingARecordNeverFloodsIt(t *testing.T) {
	c := start(t)
	for _, name := range []string{"ledger.ttl", "portrait.jsonld", "songbook.rdf"} {
		text := string(testenv.Read(t, "../../../examples/correct/"+name))
		for cut := 0; cut < len(text); cut += 3 {
			// The rest of the line is still to be typed.
			c.set(name, text[:cut]+text[cut+strings.IndexByte(text[cut:], '\n'):])
			if got := c.diagnostics(name); strings.Count(got, ",") >= 6 {
				t.Errorf("%s, typed as far as %q: %s", name, text[max(0, cut-40):cut], got)
			}
		}
	}
	if c.messages != nil {
		t.Error(c.messages)
	}
}

func TestLifeCycle(t *testing.T) {
	c := start(t)
	if m := c.request("textDocument/rename", "{}"); m.Error == nil || m.Error.Code != codeMethodNotFound {
		t.Errorf("got %+v", m)
	}
	_, _ = io.WriteString(c.in, "Content-Length: 3\r\n\r\n{{{")
	if m := c.await(func(m message) bool { return m.Error != nil }); m.Error.Code != codeParseError {
		t.Errorf("got %+v", m)
	}
	c.request("shutdown", "null")
	c.send(nil, "exit", "null")
	if <-c.ended != nil {
		t.Error("the server did not end cleanly")
	}
}

// BenchmarkChange times the server's work from a change to its diagnostics, for a record of 2,000
// lines that is sound, and for one that has a fault on every third line.
func BenchmarkChange(b *testing.B) {
	for _, folder := range []string{"correct", "faulty"} {
		b.Run(folder, func(b *testing.B) {
			text, body, _ := strings.Cut(string(testenv.Read(b, "../../../examples/"+folder+"/herbal.ttl")), "\n\n")
			for i := 0; strings.Count(text, "\n") < 2000; i++ {
				text += "\n\n" + strings.NewReplacer(":herbal", fmt.Sprint(":herbal", i), "ng ", fmt.Sprint("ng", i, " ")).Replace(body)
			}
			s := &server{out: io.Discard, initialized: true, documents: map[string]*document{}}
			s.reload()
			uri := iri.FromPath(filepath.Join(b.TempDir(), "a.ttl"))
			s.handle(b.Context(), message{Method: "textDocument/didOpen", Params: fmt.Appendf(nil, `{"textDocument": {"uri": %q}}`, uri)})
			change := fmt.Appendf(nil, `{"textDocument": {"uri": %q}, "contentChanges": [{"text": %s}]}`, uri, raw(text))
			for b.Loop() {
				s.handle(b.Context(), message{Method: "textDocument/didChange", Params: change})
				for s.publishNext(b.Context()) {
					continue
				}
			}
			b.ReportMetric(float64(len(s.documents[uri].findings)), "diagnostics")
		})
	}
}

func TestAChangedLocalContextIsReloaded(t *testing.T) {
	c := start(t)
	context := func(term string) {
		testenv.Write(t, filepath.Join(c.dir, "context.jsonld"), `{"@context": {"a": "http://id.loc.gov/ontologies/bibframe/`+term+`"}}`)
	}
	hasFindings := func(wanted bool) {
		c.await(func(m message) bool {
			return m.Method == "textDocument/publishDiagnostics" && len(decode[publishedDiagnostics](t, m.Params).Diagnostics) > 0 == wanted
		})
	}
	context("date")
	c.set("a.jsonld", `{"@context": "context.jsonld", "a": "19uu"}`)
	hasFindings(true)
	context("mainTitle")
	hasFindings(false)
}

func TestHoverWithoutMarkdown(t *testing.T) {
	c := start(t)
	c.request("initialize", `{"capabilities": {}}`)
	c.set("a.ttl", bf+"<urn:a> bf:title <urn:b> .")
	answer := c.request("textDocument/hover", `{"textDocument": {"uri": %q}, "position": {"line": 1, "character": 12}}`, c.uri("a.ttl"))
	if text := string(answer.Result); !strings.Contains(text, "plaintext") || strings.ContainsAny(text, "*`") {
		t.Errorf("got %s", text)
	}
}
