//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

type sample struct{ seconds, megabytes float64 }

func (s sample) String() string { return fmt.Sprintf("%.3f s, %.0f MB", s.seconds, s.megabytes) }

// measure runs a command to its end. Exit 1, which means findings, is no failure.
func measure(command []string, output string) (sample, error) {
	out, err := os.Create(output)
	if err != nil {
		return sample{}, err
	}
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout = out
	cmd.Stderr = &stderr
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	if err != nil && (cmd.ProcessState.ExitCode() != 1 || stderr.Len() > 0) {
		return sample{}, fmt.Errorf("%v: %w\n%s", command, err, &stderr)
	}
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	peak := float64(usage.Maxrss) / 1024
	if runtime.GOOS == "darwin" { // which counts bytes
		peak /= 1024
	}
	return sample{elapsed.Seconds(), peak}, out.Close()
}

func helperCommand(name string, args ...string) []string {
	self, err := os.Executable()
	must(err)
	return append([]string{self, "-helper", name}, args...)
}

func (b *bench) prepare(name string, args ...string) {
	_, err := measure(helperCommand(name, args...), b.output(name, 0))
	must(err)
}
