//go:build !linux

package main

import (
	"os"
	"time"
)

func adoptOrphans() {}

func forgetPeak() {}

func ownCPU() time.Duration { return 0 }

// peakMemory is measured on Linux only.
func peakMemory(*os.ProcessState) int64 { return 0 }
