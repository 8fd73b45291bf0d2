package worker

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"milkrun/app/internal/system"
)

// process is a running child, seen from its parent.
type process struct {
	cmd *exec.Cmd
	// Closing requests tells the child to finish.
	requests io.WriteCloser
	reports  *os.File
	// ended is closed once the child has been waited for; only then may output be read.
	ended  chan struct{}
	output opening
}

func start() (*process, error) {
	program, err := executable()
	if err != nil {
		return nil, err
	}
	p := &process{cmd: exec.Command(program, childArgument), ended: make(chan struct{})}
	p.cmd.SysProcAttr = childAttributes()
	p.cmd.Stderr = &p.output
	if os.Getenv(debugVariable) != "" {
		p.cmd.Stderr = os.Stderr
	}
	// Wait would close a StdoutPipe with the last reports still in it.
	reports, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	p.reports, p.cmd.Stdout = reports, childsEnd
	if p.requests, err = p.cmd.StdinPipe(); err == nil {
		started := make(chan error)
		go p.keep(started)
		err = <-started
	}
	if err != nil {
		reports.Close()
		return nil, err
	}
	return p, nil
}

// keep starts the child and waits for it on one thread: Linux sends the parent-death signal when the thread that
// started the child ends, and Go may end any thread that is not held.
func (p *process) keep(started chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := system.StartChild(p.cmd)
	started <- err
	if err == nil {
		_ = p.cmd.Wait() // crash reads the outcome.
		close(p.ended)
	}
}

// end kills the child. Freeing gigabytes takes the system longer than a stop may, so it waits only briefly.
func (p *process) end() {
	_ = p.cmd.Process.Kill() // It may have ended already.
	p.reports.Close()
	select {
	case <-p.ended:
	case <-time.After(reapTime):
	}
}

// crash describes a child that has stopped reporting before its time.
func (p *process) crash(cause error) error {
	select {
	case <-p.ended:
	case <-time.After(time.Second):
		return fmt.Errorf("%w: %w", ErrCrashed, cause)
	}
	if said := strings.TrimSpace(string(p.output)); said != "" {
		return fmt.Errorf("%w (%s)\n%s", ErrCrashed, p.cmd.ProcessState, said)
	}
	return fmt.Errorf("%w (%s)", ErrCrashed, p.cmd.ProcessState)
}

// opening keeps the start of what is written to it, which is where a crash names its cause.
type opening []byte

func (o *opening) Write(text []byte) (int, error) {
	const room = 1500
	*o = append(*o, text[:min(len(text), room-len(*o))]...)
	return len(text), nil
}

// executable returns this very program, even if an upgrade has since replaced or removed its file.
func executable() (string, error) {
	const self = "/proc/self/exe"
	path, err := os.Executable()
	if runtime.GOOS != "linux" { // Wine shows the /proc of the Linux below it.
		return path, err
	}
	running, _ := os.Stat(self)
	if onDisk, _ := os.Stat(path); running != nil && !os.SameFile(running, onDisk) {
		return self, nil
	}
	return path, err
}
