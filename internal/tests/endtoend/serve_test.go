//go:build unix

package endtoend

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

const faultyDate = bf + `<urn:a> bf:originDate "198u" .` + "\n"

// serve returns the process and its address.
func serve(t *testing.T, dir string) (*exec.Cmd, string) {
	cmd := exec.CommandContext(t.Context(), binary(t), "serve", "--listen", "127.0.0.1:0")
	cmd.Dir = dir
	log, writer, _ := os.Pipe()
	cmd.Stderr = writer
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	_ = writer.Close()
	t.Cleanup(func() { _ = log.Close() })
	first, _ := bufio.NewReader(log).ReadString('\n')
	_, address, isListening := strings.Cut(strings.TrimSpace(first), "url=http://")
	if !isListening {
		t.Fatal(first)
	}
	return cmd, address
}

func TestServiceAnswersAsTheCommandDoes(t *testing.T) {
	dir := t.TempDir()
	testenv.Write(t, filepath.Join(dir, ".biblint.yaml"), "rules: {non-edtf-date: error}")
	testenv.Write(t, filepath.Join(dir, "request.ttl"), faultyDate)
	_, address := serve(t, dir)
	curl := []string{"--silent", "--noproxy", "*", "--data-binary", "@request.ttl", "--header", "Content-Type: text/turtle"}
	got, _ := run(t, dir, 0, testenv.Program(t, "curl"), append(curl, "http://"+address+"/check?format=line")...)
	want, _ := run(t, dir, 1, binary(t), "--format", "line", "request.ttl")
	testenv.Equal(t, "findings", got, want)

	script := strings.ReplaceAll(codeBlocks(t, "docs/service.md", "python")[0], "127.0.0.1:8080", address)
	script += "\nprint(faults_in(open('request.ttl', 'rb').read(), 'text/turtle'))"
	t.Setenv("no_proxy", "*")
	if said, _ := run(t, dir, 0, testenv.Program(t, "python3"), "-c", script); !strings.Contains(said, "Origin date") {
		t.Errorf("the example in Python prints %s", said)
	}
}

func TestServiceFinishesItsRequestsOnSIGTERM(t *testing.T) {
	cmd, address := serve(t, t.TempDir())
	client, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = client.Close() }()
	_, _ = fmt.Fprintf(client, "POST /fix HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nConnection: close\r\nContent-Length: %d\r\n\r\n", len(faultyDate))
	answer := bufio.NewReader(client)
	_, _ = answer.ReadString('\n') // the request is under way
	_ = cmd.Process.Signal(syscall.SIGTERM)
	for other, err := net.Dial("tcp", address); err == nil; other, err = net.Dial("tcp", address) { // until the signal has closed the door
		_ = other.Close()
	}
	_, _ = io.WriteString(client, faultyDate)
	text, _ := io.ReadAll(answer)
	if err := cmd.Wait(); err != nil || !strings.Contains(string(text), `"198X"`) {
		t.Errorf("%v: %s", err, text)
	}
}
