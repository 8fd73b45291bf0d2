package files

import (
	"errors"
	"io/fs"
	"os"
)

// claim has nothing to do: Windows will not rename a file that is open.
func claim(*os.File) {}

func claimed(path string) bool {
	err := os.Rename(path, path)
	return err != nil && !errors.Is(err, fs.ErrNotExist)
}
