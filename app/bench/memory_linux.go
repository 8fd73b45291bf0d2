package main

import (
	"os"
	"runtime/debug"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// adoptOrphans makes this process the heir of a solver that Milkrun has ended but not waited for.
func adoptOrphans() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// ownCPU returns the processor time that this process has taken.
func ownCPU() time.Duration {
	var used syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &used)
	return time.Duration(used.Utime.Nano() + used.Stime.Nano())
}

// forgetPeak shrinks this process and resets its peak size, which the next one started would inherit.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// consumed returns the largest resident size of the ended process and its descendants, and the processor time of all, once
// they too have ended.
func consumed(state *os.ProcessState) (memory int64, cpu time.Duration) {
	peak, cpu := state.SysUsage().(*syscall.Rusage).Maxrss, state.UserTime()+state.SystemTime()
	for {
		var orphan syscall.Rusage
		switch _, err := syscall.Wait4(-1, nil, 0, &orphan); err {
		case nil:
			peak, cpu = max(peak, orphan.Maxrss), cpu+time.Duration(orphan.Utime.Nano()+orphan.Stime.Nano())
		case syscall.EINTR:
		default:
			return peak << 10, cpu
		}
	}
}
