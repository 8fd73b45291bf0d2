package worker

import (
	"os"

	"golang.org/x/sys/windows"
)

// claimStdout returns the pipe to the parent, and sends whatever Go code or a library loaded later prints to
// standard error.
func claimStdout() (*os.File, error) {
	pipe := os.Stdout
	os.Stdout = os.Stderr
	return pipe, windows.SetStdHandle(windows.STD_OUTPUT_HANDLE, windows.Stderr)
}
