package cli

import (
	"fmt"
	"io"
	"milkrun/app/internal/scenario"
	"os"
	"strings"
	"time"
)

// ticker shows progress on standard error: on a terminal as one line that is rewritten, and in a log as lines that come
// less often as time goes by.
type ticker struct {
	out         io.Writer
	terminal    bool
	began, next time.Time
	// stage is what the last line was about. A line about something else is shown at once.
	stage string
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

func (t *ticker) show(stage, line string) {
	now := time.Now()
	if stage == t.stage && now.Before(t.next) {
		return
	}
	t.stage = stage
	if t.terminal {
		fmt.Fprintf(t.out, "\r%s\x1b[K", line)
		return
	}
	fmt.Fprintln(t.out, line)
	t.next = now.Add(min(max(now.Sub(t.began)/4, time.Second), 30*time.Second))
}

// clear makes room for whatever is printed next.
func (t *ticker) clear() {
	if t.terminal && t.stage != "" {
		fmt.Fprint(t.out, "\r\x1b[K")
	}
	t.stage = ""
}

// search shows the state of a search, after a label that may be empty.
func (t *ticker) search(label string, r *scenario.Result) {
	if r == nil || r.Plan == nil && !r.HasBound {
		return
	}
	parts := []string{fmt.Sprintf("%s%8.2f s", label, r.Seconds)}
	if r.Plan != nil {
		parts = append(parts, "best "+scenario.Rounded(r.Cost))
	}
	if r.HasBound {
		parts = append(parts, "bound "+scenario.Rounded(r.Bound))
	}
	if gap, ok := r.Gap(); ok {
		parts = append(parts, "gap "+scenario.Percent(gap))
	}
	t.show(label+string(r.Status), strings.Join(parts, "   "))
}

// job returns a function that shows how much of a long job is done.
func (t *ticker) job(name string) func(done, total int) {
	return func(done, total int) {
		t.show(name, fmt.Sprintf("%s: %s of %s", name, scenario.Count(done), scenario.Count(total)))
	}
}
