package model

import (
	"slices"
	"testing"
)

func TestEachDoesEveryItemOnceAndGivesItsCoresBack(t *testing.T) {
	cores := NewCores(3)
	cores.Acquire(t.Context())
	done := make([]int, 1000)
	cores.Each(len(done), func(_, item int) { done[item]++ })
	if !slices.Equal(done, slices.Repeat([]int{1}, len(done))) || !cores.TryAcquire() || !cores.TryAcquire() || cores.TryAcquire() {
		t.Error("an item or a core went astray")
	}
}

func TestAPausedShareLeavesItsCoreToOthers(t *testing.T) {
	cores := NewCores(1)
	share := cores.Share()
	share.Acquire(t.Context())
	share.Pause(true)
	resumed := make(chan struct{})
	go func() {
		share.Yield(t.Context())
		close(resumed)
	}()
	cores.Acquire(t.Context())
	if cores.Release(); share.TryAcquire() {
		t.Error("a paused share got a core")
	}
	share.Pause(false)
	if <-resumed; cores.TryAcquire() {
		t.Error("Yield returned without the core")
	}
}
