package lsp

// The part of the Language Server Protocol that biblint speaks.

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"` // in UTF-16 code units
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

// parameters is the union of the parameters of every method.
type parameters struct {
	TextDocument struct {
		URI        string
		LanguageID string
		Version    int
		Text       string
	}
	ContentChanges []struct {
		Range *textRange
		Text  string
	}
	Text         *string
	Position     position
	Range        textRange
	Context      struct{ Only []string }
	RootURI      string
	Capabilities struct {
		TextDocument struct {
			Hover struct{ ContentFormat []string }
		}
		Workspace struct {
			WorkspaceEdit struct{ ResourceOperations []string }
		}
	}
}

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Code     string    `json:"code"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
}

type publishedDiagnostics struct {
	URI         string       `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`
}

type shownMessage struct {
	Type    int    `json:"type"`
	Message string `json:"message"`
}

const (
	errorMessage   = 1
	warningMessage = 2
)

type codeAction struct {
	Title       string        `json:"title"`
	Kind        string        `json:"kind"`
	Diagnostics []diagnostic  `json:"diagnostics,omitempty"`
	IsPreferred bool          `json:"isPreferred,omitempty"`
	Edit        workspaceEdit `json:"edit"`
}

type workspaceEdit struct {
	Changes         map[string][]textEdit `json:"changes,omitempty"`
	DocumentChanges []documentChange      `json:"documentChanges,omitempty"`
}

// documentChange creates a file if Kind is set, and otherwise edits one.
type documentChange struct {
	Kind     string             `json:"kind,omitempty"`
	URI      string             `json:"uri,omitempty"`
	Document *versionedDocument `json:"textDocument,omitempty"`
	Edits    []textEdit         `json:"edits,omitempty"`
}

type versionedDocument struct {
	URI     string `json:"uri"`
	Version *int   `json:"version"`
}

type completionItem struct {
	Label      string   `json:"label"`
	Kind       int      `json:"kind"`
	Detail     string   `json:"detail"`
	FilterText string   `json:"filterText"`
	Deprecated bool     `json:"deprecated,omitempty"`
	TextEdit   textEdit `json:"textEdit"`
}

type hover struct {
	Contents markup    `json:"contents"`
	Range    textRange `json:"range"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

const capabilities = `{
	"positionEncoding": "utf-16",
	"textDocumentSync": {"openClose": true, "change": 2, "save": true},
	"codeActionProvider": {"codeActionKinds": ["quickfix", "source.fixAll", "source.fixAll.biblint"]},
	"completionProvider": {"triggerCharacters": [":"]},
	"hoverProvider": true
}`
