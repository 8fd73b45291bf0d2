package price

import (
	"context"
	"math/rand/v2"
	"testing"

	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
)

func planner(ctx context.Context, in *model.Day, board *model.Board) error {
	return heuristic.Solve(ctx, in, board, heuristic.Options{Threads: 1, Iterations: 30_000})
}

// trace runs a trial under the tracer, on one core so that it repeats, and stops it after some steps.
func trace(t *testing.T, trial testkit.Trial, force forced, steps int) (proved bool, looks int) {
	t.Helper()
	tr := &tracer{t: t, trial: trial}
	proved = trial.RunDay(t, func(ctx context.Context, in *model.Day, board *model.Board) error {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		opts := Options{Cores: model.NewCores(1), MemoryLimit: 1 << 30, forced: force}
		tr.given = len(newProblem(in, board, opts).root().tableau.rows)
		opts.forced.trace = func(w *worker) {
			tr.look(w)
			if steps--; steps < 0 || w.spent() > 400*millisecond {
				stop()
			}
		}
		return Solve(ctx, in, board, opts)
	})
	return proved, tr.looks
}

// Each trial is run as usual, and then with every shortcut forced on or off by the toss of a coin.
func TestNoShortcutLosesAPlanJustBelowTheCutoff(t *testing.T) {
	t.Parallel()
	t.Run("classic rules", func(t *testing.T) { traceTrials(t, 30, 36, testkit.Everything) })
	t.Run("a whole day", func(t *testing.T) { traceTrials(t, 30, 26, unranked) })
	t.Run("reloads", func(t *testing.T) { traceTrials(t, 12, 20, testkit.Everything|model.Reloads) })
}

func traceTrials(t *testing.T, seeds uint64, most int, may testkit.Features) {
	t.Parallel()
	var runs, proofs, looks int
	testkit.Trials(t, testkit.Seeds(seeds), most, may, planner, func(t *testing.T, trial testkit.Trial) {
		random := rand.New(rand.NewPCG(uint64(trial.Cost), 1))
		for _, force := range []forced{{}, {on: guiding | hastening, off: enumeration}, tossed(random), tossed(random)} {
			proved, looked := trace(t, trial, force, 400)
			if runs, looks = runs+1, looks+looked; proved {
				proofs++
				certify(t, trial.Problem, trial.Cost+1, Options{forced: force})
			}
			if t.Failed() {
				t.Fatalf("with %b on and %b off", force.on, force.off)
			}
		}
	})
	if t.Logf("%d of %d proved; the tracer looked %d times", proofs, runs, looks); 2*proofs < runs || looks < 5*runs {
		t.Error("too few to say much")
	}
}

func tossed(random *rand.Rand) (f forced) {
	for s := shortcut(1); s < allShortcuts; s <<= 1 {
		switch random.IntN(3) {
		case 0:
			f.on |= s &^ (lastResort | falseVerdict) // HiGHS is too slow on pools of this size.
		case 1:
			f.off |= s
		}
	}
	return f
}
