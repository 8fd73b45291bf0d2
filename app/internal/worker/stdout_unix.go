//go:build unix

package worker

import (
	"os"

	"golang.org/x/sys/unix"
)

// claimStdout returns the pipe to the parent, and sends whatever Go or C code prints from now on to standard error.
func claimStdout() (*os.File, error) {
	pipe, err := unix.Dup(unix.Stdout)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(pipe), "reports"), unix.Dup2(unix.Stderr, unix.Stdout)
}
