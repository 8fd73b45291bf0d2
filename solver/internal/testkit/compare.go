package testkit

import (
	"context"
	"os"
	"testing"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Layout is what a method takes: an instance if it knows only the classic rules, and else a day.
type Layout interface{ *model.Instance | *model.Day }

// Search is a method that posts to a board.
type Search[L Layout] = func(ctx context.Context, in L, board *model.Board) error

// The two kinds of search.
type (
	Method    = Search[*model.Instance]
	DayMethod = Search[*model.Day]
)

// Long reports whether MILKRUN_LONG asks for the long suites.
func Long() bool { return os.Getenv("MILKRUN_LONG") != "" }

// Seeds returns how many seeds to try: twenty times as many in the long suites, and a fifth when a short run
// repeats the tests under the race detector.
func Seeds(usual uint64) uint64 {
	if Long() {
		return 20 * usual
	} else if testing.Short() {
		return (usual + 4) / 5
	}
	return usual
}

// Instance lays out a classic problem, or fails the test.
func Instance(t testing.TB, p *vrp.Problem) *model.Instance { return Lay[*model.Instance](t, p) }

// Lay lays out a problem, or fails the test.
func Lay[L Layout](t testing.TB, p *vrp.Problem) (laid L) {
	t.Helper()
	err := p.Validate()
	if err != nil {
		t.Fatal(err)
	}
	switch into := any(&laid).(type) {
	case **model.Instance:
		*into, err = model.New(t.Context(), p)
	case **model.Day:
		*into, err = model.NewDay(t.Context(), p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return laid
}

// Run runs a method on a fresh board until it returns or the board is settled. Errors and contradictions fail the test.
func Run[L Layout](t testing.TB, p *vrp.Problem, method Search[L]) model.State {
	t.Helper()
	in, board := Lay[L](t, p), model.NewBoard(p)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute) // Only so that a hang ends.
	defer cancel()
	go func() {
		select {
		case <-board.Settled():
			cancel()
		case <-ctx.Done():
		}
	}()
	if err := method(ctx, in, board); err != nil {
		t.Fatal(err)
	}
	state := board.State()
	if state.Err != nil {
		t.Fatal(state.Err)
	}
	return state
}

// EqualsBruteForce checks that an exact method proves what brute force finds, on Small problems with the features.
// Problems with no customer are left out, since solver.Solve answers those itself.
func EqualsBruteForce[L Layout](t *testing.T, seeds uint64, may Features, method Search[L]) {
	t.Helper()
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("on testkit.Small(%d, %d)", seed, may)
		}
	}()
	for seed = range Seeds(seeds) {
		p := Small(seed, may)
		if p.Customers() == 0 {
			continue
		}
		_, cost, feasible := BruteForce(p)
		switch got := Run(t, p, method); {
		case !feasible && got.Conflict == nil:
			t.Fatal("no plan exists, but that was not proved")
		case feasible && (got.Cost != int64(cost) || got.Bound != int64(cost)):
			t.Fatalf("the optimum is %d; got cost %d, bound %d, conflict %v", cost, got.Cost, got.Bound, got.Conflict)
		}
	}
}
