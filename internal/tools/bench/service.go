//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// service posts the OCLC records from many clients at once, and compares that with the command on the same files.
func (b *bench) service() {
	const clients, duration, samples = 50, time.Minute, 6
	folder := b.smallFiles()
	records := readAll(filepath.Join(b.testdata, "records/oclc/*/*.ttl"))
	files, _ := filepath.Glob(filepath.Join(folder, "*", "*.ttl"))
	command, _ := b.inTurn(b.runs, b.check("--format", "json", folder), []string{"true"})

	server, address := b.startService()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	var sent, lost atomic.Int64
	var all sync.WaitGroup
	end := time.Now().Add(duration)
	for range clients {
		all.Go(func() {
			for time.Now().Before(end) {
				if !isAnswered(client, address, records[int(sent.Add(1))%len(records)]) {
					lost.Add(1)
				}
			}
		})
	}
	var memory []string
	for range samples {
		time.Sleep(duration / samples)
		memory = append(memory, residentMegabytes(server.Process.Pid))
	}
	all.Wait()
	must(server.Process.Signal(syscall.SIGTERM))
	must(server.Wait())
	ofCommand, ofService := float64(len(files))/command.seconds, float64(sent.Load()-lost.Load())/duration.Seconds()
	fmt.Printf("== records a second: the command (A), the service under %d clients (B)\n   A: %.0f   B: %.0f   B/A: %.2f; %d of %d answers lost; MB over the minute: %s\n",
		clients, ofCommand, ofService, ofService/ofCommand, lost.Load(), sent.Load(), strings.Join(memory, " "))
}

func (b *bench) startService() (*exec.Cmd, string) {
	server := exec.Command(b.biblint, "serve", "--no-config", "--listen", "127.0.0.1:0")
	pipe, err := server.StderrPipe()
	must(err)
	must(server.Start())
	log := bufio.NewReader(pipe)
	first, err := log.ReadString('\n')
	must(err)
	go func() { _, _ = io.Copy(io.Discard, log) }()
	_, address, _ := strings.Cut(strings.TrimSpace(first), "url=")
	return server, address
}

func isAnswered(client *http.Client, address string, record []byte) bool {
	response, err := client.Post(address+"/check", "text/turtle", bytes.NewReader(record))
	if err != nil {
		return false
	}
	defer func() { _ = response.Body.Close() }() // only read from
	body, err := io.ReadAll(response.Body)
	return err == nil && response.StatusCode == http.StatusOK && bytes.Contains(body, []byte(`"summary": {"files":1,`))
}

func residentMegabytes(pid int) string {
	text, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(pid)).Output()
	must(err)
	kilobytes, err := strconv.Atoi(strings.TrimSpace(string(text)))
	must(err)
	return strconv.Itoa(kilobytes / 1024)
}
