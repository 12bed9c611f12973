package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/pkg/xattr"
)

// copyAttributes copies extended attributes, among which Linux keeps access control lists.
func copyAttributes(from string, to *os.File) error {
	names, _ := xattr.List(from) // many file systems have none
	for _, name := range names {
		value, err := xattr.Get(from, name)
		if err == nil {
			err = xattr.FSet(to, name, value)
		}
		// The system labels new files by itself, and lets few users do so.
		isSystemLabel := strings.HasPrefix(name, "security.") || strings.HasPrefix(name, "com.apple.")
		if err != nil && !isSystemLabel {
			return fmt.Errorf("its extended attribute %s cannot be kept: %w", name, cmp.Or(errors.Unwrap(err), err))
		}
	}
	return nil
}
