package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver"
)

// ticker shows progress on standard error: on a terminal as one line that is rewritten, with a running clock, and in a
// log as lines that come less often as time goes by.
type ticker struct {
	out      io.Writer
	terminal bool

	mu          sync.Mutex
	began, next time.Time
	// stage is what the last line was about. A line about something else is shown at once.
	stage string
	// line gives the text to show, some seconds after it was news. It is nil while nothing is shown.
	line  func(age float64) string
	since time.Time
	clock *time.Timer
	width int
}

func (s *session) newTicker() *ticker {
	t := &ticker{out: s.Stderr, began: time.Now()}
	if s.quiet {
		t.out = io.Discard
	} else if file, ok := s.Stderr.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		info, err := file.Stat()
		t.terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	return t
}

func (t *ticker) show(stage string, line func(age float64) string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now := time.Now()
	switch {
	case t.terminal:
		t.line, t.since = line, now
		t.rewrite()
	case stage != t.stage || now.After(t.next):
		fmt.Fprintln(t.out, line(0))
		t.stage, t.next = stage, now.Add(min(max(now.Sub(t.began)/4, time.Second), 30*time.Second))
	}
}

// rewrite draws the terminal's line, now and again shortly. The caller holds the lock.
func (t *ticker) rewrite() {
	const tick = 100 * time.Millisecond
	if t.line == nil {
		return
	}
	t.overwrite(t.line(time.Since(t.since).Seconds()))
	if t.clock != nil {
		t.clock.Reset(tick)
		return
	}
	t.clock = time.AfterFunc(tick, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.rewrite()
	})
}

// overwrite blanks what is left of the line before, since not every console of Windows knows the code for that.
func (t *ticker) overwrite(line string) {
	fmt.Fprintf(t.out, "\r%-*s", t.width, line)
	t.width = utf8.RuneCountInString(line)
}

// clear makes room for whatever is printed next.
func (t *ticker) clear() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.line != nil {
		t.overwrite("")
		fmt.Fprint(t.out, "\r")
	}
	t.line = nil
}

// search shows the state of a search, after a label that may be empty.
func (t *ticker) search(label string, r *scenario.Result) {
	if r == nil {
		return
	}
	var news []string
	if r.Status == solver.Infeasible {
		news = append(news, "proved impossible")
	}
	if r.Plan != nil {
		news = append(news, "best "+words.Rounded(r.Cost))
	}
	if r.HasBound {
		news = append(news, "bound "+words.Rounded(r.Bound))
	}
	if gap, ok := r.Gap(); ok {
		news = append(news, "gap "+words.Percent(gap))
	}
	if t.terminal || news != nil {
		t.show(string(r.Status), func(age float64) string {
			return fmt.Sprintf("%s%8.2f s   %s", label, r.Seconds+age, strings.Join(news, "   "))
		})
	}
}

// job returns a function that shows how much of a long job is done.
func (t *ticker) job(name string) func(done, total int) {
	return func(done, total int) {
		t.show(name, func(float64) string {
			return fmt.Sprintf("%s: %s of %s", name, words.Count(done), words.Count(total))
		})
	}
}
