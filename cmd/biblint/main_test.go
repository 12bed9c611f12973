package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/biblint/biblint/internal/app/cli"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"biblint": main}) }

// Each script is a session at the command line, followed by its files.
func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("BIBLINT_CACHE_DIR", filepath.Join(env.WorkDir, ".cache"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("EXAMPLES", examples)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "save": save, "copytree": copyTree},
	})
}

// exits runs a program that must end with the given code: exits CODE PROGRAM ARGS...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := "0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != args[0] {
		ts.Fatalf("exit %s, want %s", got, args[0])
	}
}

// save copies a file as some program would save it: save FORM FROM TO
func save(ts *testscript.TestScript, _ bool, args []string) {
	text, err := ts.ReadFile(args[1]), error(nil)
	switch args[0] {
	case "bom":
		text = "\ufeff" + text
	case "crlf":
		text = strings.ReplaceAll(text, "\n", "\r\n")
	case "cr":
		text = strings.ReplaceAll(text, "\n", "\r")
	case "utf16":
		text, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	case "1252":
		text, err = charmap.Windows1252.NewEncoder().String(text)
	case "escape":
		text = strings.ReplaceAll(text, "ESC", "\x1b")
	case "gzip", "cut-gzip":
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err = w.Write([]byte(text))
		ts.Check(w.Close())
		text = packed.String()
		if args[0] == "cut-gzip" {
			text = text[:len(text)/2]
		}
	default:
		ts.Fatalf("unknown form %s", args[0])
	}
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(text), 0o644))
}

func copyTree(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(args[0])))
}

func TestNoColourInPipes(t *testing.T) {
	for flag, want := range map[string]bool{"--color=auto": false, "--color=always": true} {
		var out bytes.Buffer
		cli.Run([]string{flag, "../../examples"}, nil, &out, &out)
		if strings.Contains(out.String(), "\x1b[") != want {
			t.Errorf("%s: colour should be %v", flag, want)
		}
	}
}
