package ui

import (
	"sync"
	"time"

	"fyne.io/fyne/v2"
)

// post runs a function on the UI thread. It may be called from any goroutine.
func (w *window) post(f func()) { fyne.Do(f) }

// merger hands a stream of values to the UI thread in batches. Fyne's queue has no limit, so a solver that reports
// faster than the window paints would otherwise bury the user's clicks.
type merger[T any] struct {
	// pause is the least time between two batches.
	pause   time.Duration
	deliver func([]T)

	mu      sync.Mutex
	waiting []T
	posted  bool
	last    time.Time
}

// send queues a value. It may be called from any goroutine, and never waits.
func (m *merger[T]) send(v T) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.waiting = append(m.waiting, v)
	if !m.posted {
		m.posted = true
		time.AfterFunc(m.pause-time.Since(m.last), func() { fyne.Do(m.flush) })
	}
}

// flush delivers what is waiting. It runs on the UI thread.
func (m *merger[T]) flush() {
	m.mu.Lock()
	batch := m.waiting
	m.waiting, m.posted, m.last = nil, false, time.Now()
	m.mu.Unlock()
	if len(batch) > 0 {
		m.deliver(batch)
	}
}

// debouncer runs a function on the UI thread once requests have ceased for a while. Only the UI thread uses it.
type debouncer struct {
	timer *time.Timer
	turn  int
}

func (d *debouncer) after(wait time.Duration, f func()) {
	d.cancel()
	turn := d.turn
	d.timer = time.AfterFunc(wait, func() {
		fyne.Do(func() {
			if turn == d.turn {
				f()
			}
		})
	})
}

func (d *debouncer) cancel() {
	d.turn++
	if d.timer != nil {
		d.timer.Stop()
	}
}
