//go:build unix

package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

type sample struct{ seconds, megabytes float64 }

func (s sample) String() string { return fmt.Sprintf("%.3g s, %.0f MB", s.seconds, s.megabytes) }

// measure runs a command to its end. Exit 1 with some output means findings, and is no failure.
func (b *bench) measure(command []string, output string) (sample, error) {
	out, err := os.Create(output)
	if err != nil {
		return sample{}, err
	}
	defer func() { _ = out.Close() }() // only the command writes
	ctx, cancel := context.WithTimeout(context.Background(), b.patience)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout = out
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return sample{}, err
	}
	outgrew := make(chan bool, 1)
	go func() { outgrew <- b.stopIfOutgrown(ctx, cmd.Process) }()
	err = cmd.Wait()
	elapsed := time.Since(start)
	written, _ := out.Stat()
	isLate := ctx.Err() != nil
	cancel()
	switch {
	case <-outgrew:
		return sample{}, fmt.Errorf("stopped at %.0f MB", b.mostMegabytes)
	case isLate:
		return sample{}, fmt.Errorf("not done after %v", b.patience)
	case err != nil && (cmd.ProcessState.ExitCode() != 1 || written.Size() == 0):
		said := strings.TrimSpace(stderr.String())
		return sample{}, fmt.Errorf("failed with %w: %s", err, said[strings.LastIndex(said, "\n")+1:])
	}
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	peak := float64(usage.Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts bytes
		peak /= 1024
	}
	return sample{elapsed.Seconds(), peak}, nil
}

// stopIfOutgrown watches a process until the context is done, and reports whether it has had to stop it.
func (b *bench) stopIfOutgrown(ctx context.Context, process *os.Process) bool {
	for {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(200 * time.Millisecond):
		}
		var mapped, resident int
		pages, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", process.Pid)) // only Linux has it
		if _, err := fmt.Sscan(string(pages), &mapped, &resident); err == nil && float64(resident*os.Getpagesize()>>20) > b.mostMegabytes {
			return process.Kill() == nil
		}
	}
}

func (b *bench) compare(work string, runs int, commands ...[]string) {
	first, second := b.inTurn(runs, commands...)
	fmt.Printf("== %s\n   A: %v   B: %v   B/A: time %.2f, memory %.2f\n",
		work, first, second, second.seconds/first.seconds, second.megabytes/first.megabytes)
}

// inTurn runs two commands by turns, so that a change in the machine's load affects both alike.
func (b *bench) inTurn(runs int, commands ...[]string) (first, second sample) {
	var samples [2][]sample
	for range runs {
		for i, command := range commands {
			s, err := b.measure(command, filepath.Join(b.scratch, "timed.out"))
			must(err)
			samples[i] = append(samples[i], s)
		}
	}
	return median(samples[0]), median(samples[1])
}

func median(samples []sample) sample {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.seconds, b.seconds) })
	middle := samples[len(samples)/2]
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.megabytes, b.megabytes) })
	return sample{middle.seconds, samples[len(samples)/2].megabytes}
}
