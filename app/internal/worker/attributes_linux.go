package worker

import "syscall"

// childAttributes has the system kill the child when its parent dies, however busy or stuck it is.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
