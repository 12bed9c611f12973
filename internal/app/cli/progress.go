package cli

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/mattn/go-isatty"
)

const (
	progressDelay    = 700 * time.Millisecond
	progressInterval = 150 * time.Millisecond
	clearLine        = "\r\x1b[K"
)

// progress keeps one line up to date on a terminal while a long run lasts.
type progress struct {
	terminal         io.Writer // nil if standard error is none
	files, documents atomic.Int64

	mutex   sync.Mutex
	timer   *time.Timer
	visible bool

	// writing is held for reading while a file is replaced.
	writing sync.RWMutex
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{}
	if file, ok := stderr.(*os.File); ok && isatty.IsTerminal(file.Fd()) && os.Getenv("TERM") != "dumb" {
		p.terminal = file
	}
	return p
}

func (p *progress) documentDone()       { p.documents.Add(1) }
func (p *progress) filesDone(files int) { p.files.Add(int64(files)) }

func (p *progress) start(total int) {
	if p.terminal == nil {
		return
	}
	began := time.Now()
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(progressDelay, func() {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.timer != nil {
			_, _ = fmt.Fprintf(p.terminal, "%schecking: %d of %d files, %d documents, %s", clearLine,
				p.files.Load(), total, p.documents.Load(), time.Since(began).Round(time.Second))
			p.visible = true
			p.timer.Reset(progressInterval)
		}
	})
}

// interrupting returns say with the progress line cleared first.
func (p *progress) interrupting(say func(string)) func(string) {
	return func(message string) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.erase()
		say(message)
	}
}

// endingAtFirstWrite returns a writer that takes the terminal over from the progress line, unless it writes to a file.
func (p *progress) endingAtFirstWrite(w io.Writer) io.Writer {
	if file, isFile := w.(*os.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return w
		}
	}
	return takingOver{w, p}
}

type takingOver struct {
	to       io.Writer
	progress *progress
}

func (t takingOver) Write(text []byte) (int, error) {
	t.progress.stop()
	return t.to.Write(text)
}

func (p *progress) erase() {
	if p.visible {
		_, _ = io.WriteString(p.terminal, clearLine)
		p.visible = false
	}
}

func (p *progress) stop() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = nil
	p.erase()
}

// finishWritesOnInterrupt makes Ctrl-C, which otherwise ends the process at once, wait for the
// files that are being replaced, so that no temporary file is left behind.
func (p *progress) finishWritesOnInterrupt() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if _, interrupted := <-signals; interrupted {
			p.writing.Lock()
			p.stop()
			os.Exit(exitInterrupted)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
