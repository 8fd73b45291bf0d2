//go:build !linux

package worker

import "syscall"

// childAttributes asks for nothing: here the child learns of its parent's death by the end of its input, and on
// Windows dies with its parent's job.
func childAttributes() *syscall.SysProcAttr { return nil }
