package model

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

const longestTurn = time.Second

// Cores shares processor cores among methods that run side by side. A goroutine holds one while it computes.
type Cores struct {
	idle chan struct{}
	// resumed is set while paused, and closed when the pause ends.
	resumed atomic.Pointer[chan struct{}]
	// turnEnds is the time until which Yield keeps its core.
	turnEnds atomic.Pointer[time.Time]
}

// NewCores returns n idle cores.
func NewCores(n int) *Cores {
	c := &Cores{idle: make(chan struct{}, max(n, 1))}
	for range c.Count() {
		c.Release()
	}
	return c
}

// Share returns a handle on the same cores that can be paused by itself.
func (c *Cores) Share() *Cores { return &Cores{idle: c.idle} }

// Pause makes the handle give out no cores until it is called again with false. One goroutine alone may call it.
func (c *Cores) Pause(paused bool) {
	if paused {
		resumed := make(chan struct{})
		c.resumed.CompareAndSwap(nil, &resumed)
	} else if resumed := c.resumed.Swap(nil); resumed != nil {
		close(*resumed)
	}
}

// Yield lets a waiting goroutine have the caller's core, and sits out a pause. A handle that had to wait keeps its
// core for as long again, so that a method with short steps is not starved by one with long steps. Yield always
// returns with a core, so that the caller's Release stays right.
func (c *Cores) Yield(ctx context.Context) {
	began := time.Now()
	if end := c.turnEnds.Load(); end != nil && began.Before(*end) && c.resumed.Load() == nil {
		return
	}
	if c.Release(); !c.Acquire(ctx) {
		<-c.idle
	}
	end := time.Now().Add(min(time.Since(began), longestTurn))
	c.turnEnds.Store(&end)
}

// Count returns the number of cores, idle or not.
func (c *Cores) Count() int { return cap(c.idle) }

// Acquire waits for a core, and reports false if the context ends first.
func (c *Cores) Acquire(ctx context.Context) bool {
	if resumed := c.resumed.Load(); resumed != nil {
		select {
		case <-*resumed:
		case <-ctx.Done():
			return false
		}
	}
	if ctx.Err() != nil {
		return false
	}
	select {
	case <-c.idle:
		return true
	case <-ctx.Done():
		return false
	}
}

// TryAcquire takes a core if one is idle.
func (c *Cores) TryAcquire() bool {
	if c.resumed.Load() != nil {
		return false
	}
	select {
	case <-c.idle:
		return true
	default:
		return false
	}
}

// Release gives a core back.
func (c *Cores) Release() { c.idle <- struct{}{} }

// Each calls do for the items 0 to n-1, on the caller's core and on any that are idle. Calls that overlap have
// different lanes, all below Count; lane 0 is the calling goroutine.
func (c *Cores) Each(n int, do func(lane, item int)) {
	var next atomic.Int64
	work := func(lane int) {
		for item := int(next.Add(1)) - 1; item < n; item = int(next.Add(1)) - 1 {
			do(lane, item)
		}
	}
	var helpers sync.WaitGroup
	for lane := 1; lane < min(n, c.Count()) && c.TryAcquire(); lane++ {
		helpers.Go(func() {
			defer c.Release()
			work(lane)
		})
	}
	work(0)
	helpers.Wait()
}
