//go:build !linux

package main

import (
	"os"
	"time"
)

func adoptOrphans() {}

func forgetPeak() {}

func ownCPU() time.Duration { return 0 }

// consumed measures memory, and the time of a child that was not waited for, on Linux only.
func consumed(state *os.ProcessState) (memory int64, cpu time.Duration) {
	return 0, state.UserTime() + state.SystemTime()
}
