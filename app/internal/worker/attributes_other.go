//go:build !linux && !windows

package worker

import (
	"os"
	"syscall"
)

// childAttributes asks for nothing: here the child learns of its parent's death by the end of its input.
func childAttributes() *syscall.SysProcAttr { return nil }

func adopt(*os.Process) {}
