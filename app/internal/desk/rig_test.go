package desk

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/worker"
	"milkrun/solver"
)

func TestMain(m *testing.M) {
	worker.Main()
	osm.Main()
	os.Exit(m.Run())
}

// store keeps preferences of one type.
type store[T any] map[string]T

type prefs struct {
	flags   store[bool]
	numbers store[int]
	lists   store[[]string]
}

func (p prefs) Bool(key string) bool { return p.flags[key] }
func (p prefs) BoolWithFallback(key string, fallback bool) bool {
	on, ok := p.flags[key]
	return on || !ok && fallback
}
func (p prefs) SetBool(key string, on bool)             { p.flags[key] = on }
func (p prefs) Int(key string) int                      { return p.numbers[key] }
func (p prefs) SetInt(key string, n int)                { p.numbers[key] = n }
func (p prefs) String(key string) string                { return strings.Join(p.lists[key], "") }
func (p prefs) SetString(key, text string)              { p.lists[key] = []string{text} }
func (p prefs) StringList(key string) []string          { return p.lists[key] }
func (p prefs) SetStringList(key string, list []string) { p.lists[key] = list }

// user answers a desk's questions when the test says so.
type user struct {
	asked, launched string
	actions         []prompt.Action
	// name is the file name that was suggested last, and choose takes the one chosen.
	name   string
	choose func(path string)
}

func (u *user) Ask(title, text string, actions ...prompt.Action) prompt.Question {
	u.asked, u.actions = title+"\n"+text, actions
	return u
}
func (u *user) ShowError(title string, err error)                    { u.Ask(title, err.Error()) }
func (u *user) ChooseOpen(_ string, _ []string, chosen func(string)) { u.choose = chosen }
func (u *user) ChooseSave(_, name string, _ []string, chosen func(string)) {
	u.name, u.choose = name, chosen
}

func (u *user) WithProgress(title, _ string, work func(context.Context, func(int, int)) func()) {
	u.asked = title
	work(context.Background(), func(int, int) {})()
}
func (u *user) Launch(path string) { u.launched = path }
func (u *user) Settle() bool       { return true }
func (u *user) Close()             {}
func (u *user) WhenClosed(func())  {}

// rig is a desk whose UI thread is the test's goroutine.
type rig struct {
	*Desk
	user     user
	t        *testing.T
	queue    chan func()
	recovery string
}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, queue: make(chan func(), 1<<14), recovery: t.TempDir()}
	r.Desk = New(func(f func()) { r.queue <- f }, prefs{store[bool]{}, store[int]{}, store[[]string]{}}, &r.user, r.recovery)
	t.Cleanup(func() {
		r.File.Quitting = true
		testkit.Must(t, r.Close())
	})
	return r
}

// until runs what has been posted until the condition holds.
func (r *rig) until(what string, done func() bool) {
	r.t.Helper()
	for deadline := time.After(90 * time.Second); !done(); {
		select {
		case f := <-r.queue:
			f()
		case <-time.After(20 * time.Millisecond):
		case <-deadline:
			r.t.Fatalf("gave up waiting for %s; the desk says %q and asks %q", what, r.told(), r.user.asked)
		}
	}
}

func (r *rig) told() (text string) {
	for _, n := range r.Notices.Shown {
		text += n.Text + "\n"
	}
	return text
}

// run carries out the command with this label, which must apply.
func (r *rig) run(label string) {
	r.t.Helper()
	all := r.Commands.All()
	at := slices.IndexFunc(all, func(c *Command) bool { return c.Label == label })
	if at < 0 || !all[at].Applies() {
		r.t.Fatalf("%q cannot be done", label)
	}
	all[at].Run()
}

// answer takes an action of the open question.
func (r *rig) answer(label string) {
	r.t.Helper()
	r.user.actions[slices.IndexFunc(r.user.actions, func(a prompt.Action) bool { return a.Label == label })].Do()
}

// solve runs a command that searches, and waits for the end.
func (r *rig) solve(label string) *scenario.Result {
	r.t.Helper()
	if _, err := solver.EngineVersion(); err != nil {
		r.t.Skip("HiGHS is needed: ", err)
	}
	r.run(label)
	r.until("the search to end", func() bool { return r.Search.Running == nil })
	return r.Now.Result
}
