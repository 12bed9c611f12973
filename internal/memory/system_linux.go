package memory

import (
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// systemBudget is the least that the machine, the control groups and "ulimit -v" leave.
func systemBudget() int64 {
	budget := int64(Unknown)
	machine := read("/proc/meminfo")
	if available := kilobytes(machine, "MemAvailable"); available > 0 {
		budget = resident() + available + kilobytes(machine, "SwapFree")
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < Unknown {
		budget = min(budget, resident()+int64(limit.Cur)-kilobytes(read("/proc/self/status"), "VmSize"))
	}
	return min(budget, groupLimit(read("/proc/self/cgroup"), "/sys/fs/cgroup"))
}

// groupLimit returns the lowest limit of a process's control group and those above it, in either version.
func groupLimit(memberships, root string) int64 {
	lowest := int64(Unknown)
	for line := range strings.Lines(memberships) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		file := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for isTop := file == ""; !isTop; group = path.Dir(group) {
			if limit, err := strconv.ParseInt(strings.TrimSpace(read(path.Join(root, controller, group, file))), 10, 64); err == nil {
				lowest = min(lowest, limit)
			}
			isTop = group == path.Dir(group)
		}
	}
	return lowest
}

func resident() int64 { return kilobytes(read("/proc/self/status"), "RssAnon") }

// read returns "" for a file that this system lacks.
func read(name string) string {
	text, _ := os.ReadFile(name)
	return string(text)
}

// kilobytes returns, in bytes, a line such as "SwapFree: 100 kB", or 0.
func kilobytes(table, name string) int64 {
	_, rest, _ := strings.Cut(table, name+":")
	digits, _, _ := strings.Cut(rest, "kB")
	number, _ := strconv.ParseInt(strings.TrimSpace(digits), 10, 64)
	return number << 10
}
