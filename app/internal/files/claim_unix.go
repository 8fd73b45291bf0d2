//go:build unix

package files

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// claim locks the file until it is closed or the process ends, where the file system has locks.
func claim(f *os.File) { _ = unix.Flock(int(f.Fd()), unix.LOCK_EX) }

func claimed(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	return errors.Is(unix.Flock(int(f.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK)
}
