// Package memory knows how much memory a run may take, and keeps the heap close to what is in use.
package memory

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
)

// Variable names the setting that takes the place of what the system says.
const Variable = "BIBLINT_MAX_MEMORY"

// Unknown is the budget where nothing tells it.
const Unknown = math.MaxInt64

// Budget returns the number of bytes that the process can have in all.
func Budget() int64 {
	set, _ := Setting()
	return cmp.Or(set, systemBudget())
}

// Setting returns the value of Variable, or 0.
func Setting() (int64, error) {
	text := os.Getenv(Variable)
	if text == "" {
		return 0, nil
	}
	if size, isSize := ParseSize(text); isSize && strings.ContainsAny(text, "MGmg") { // any less is a slip
		return size, nil
	}
	return 0, fmt.Errorf("%s is %q, but needs a size such as 500M or 8G", Variable, text)
}

// ParseSize reads a number of bytes, which may have K, M or G behind it.
func ParseSize(text string) (int64, bool) {
	short := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	for suffix, unit := range map[string]float64{"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30} {
		digits, hasUnit := strings.CutSuffix(short, suffix)
		if number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64); hasUnit && err == nil && number*unit >= 1 && number < 1<<30 {
			return int64(number * unit), true
		}
	}
	return 0, false
}

// Show writes a number of bytes for a message.
func Show(bytes int64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
}

// Advice names the ways on when a graph does not fit.
const Advice = "if its records are self-contained, check them with --by-record or as .jsonl; otherwise split it, or use a machine with more memory"
