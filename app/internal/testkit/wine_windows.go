package testkit

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// Tidy removes the test's temporary folders file by file at its end, since Wine 8 lacks the call that os.RemoveAll makes.
// Call it first.
func Tidy(tb testing.TB) {
	tb.Helper()
	root := filepath.Dir(tb.TempDir())
	tb.Cleanup(func() {
		var paths []string
		Must(tb, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			paths = append(paths, path)
			return err
		}))
		for _, path := range slices.Backward(paths) {
			Must(tb, os.Remove(path))
		}
	})
}
