package solver

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"milkrun/solver/internal/compact"
	"milkrun/solver/internal/cp"
	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/diagnose"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/price"
	"milkrun/solver/vrp"
)

// search is one run of a method, with the heuristic and the quick proofs that work beside it.
type search struct {
	Options
	day *model.Day
	// in is the day if it has only the classic rules, and else nil.
	in    *model.Instance
	board *model.Board
	cores *model.Cores
	// planned is closed when the heuristic's first search has ended, and stalled when more searching seems idle.
	planned, stalled chan struct{}
	// hint is the latest solution of an LP over routes.
	hint *atomic.Pointer[model.Hint]
	// The day stands for a stage, among the plans of a rank.
	stage stage
	rank  vrp.Rank
}

func newSearch(day *model.Day, board *model.Board, options Options) *search {
	return &search{
		Options: options, day: day, in: day.Classic(), board: board, hint: &atomic.Pointer[model.Hint]{}, cores: model.NewCores(options.Threads),
		planned: make(chan struct{}), stalled: make(chan struct{}), stage: costStage,
	}
}

// run returns when the method ends.
func (s *search) run(ctx context.Context) error {
	if s.Method != Auto && s.Method != Heuristic && (s.Textbook || s.Relax) {
		close(s.planned)
		return s.exact(ctx, s.Method)
	}
	tried := make(chan struct{})
	defer func() { <-tried }()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// A named cause is worth more than the verdict of a search, so the quick proofs go first unless they take long.
	go func() {
		defer close(tried)
		if conflict := s.refute(ctx); conflict != nil {
			s.board.Refute("", *conflict)
		}
	}()
	await(ctx, tried, 20*time.Millisecond)

	group, ctx := errgroup.WithContext(ctx)
	if s.Method != Heuristic {
		s.cores.TryAcquire() // The first plan has the first claim to a core.
		group.Go(func() error { return s.planBeside(ctx) })
	}
	group.Go(func() error {
		defer stop()
		switch s.Method {
		case Heuristic:
			return s.planAlone(ctx)
		case Auto:
			return s.auto(ctx)
		case BCP, Cuts: // These take up better plans as they come.
		default:
			await(ctx, s.planned, 500*time.Millisecond)
		}
		return s.exact(ctx, s.Method)
	})
	return group.Wait()
}

func (s *search) refute(ctx context.Context) *vrp.Conflict {
	if s.dossier != nil { // A certificate cannot hold these arguments.
		return nil
	} else if s.in == nil {
		return diagnose.ProveProblem(ctx, s.day.Problem)
	}
	return diagnose.Prove(ctx, s.in)
}

// forever is a patience that does not run out.
const forever = 100 * 365 * 24 * time.Hour

// await waits for a signal, but not beyond the context or the patience.
func await(ctx context.Context, signal <-chan struct{}, patience time.Duration) {
	select {
	case <-signal:
	case <-ctx.Done():
	case <-time.After(patience):
	}
}

// exact runs one exact method.
func (s *search) exact(ctx context.Context, method Method) error {
	switch method {
	case BCP:
		return s.ranked(ctx, (*search).price)
	case CP:
		options := cp.Options{Seed: s.Seed, FirstPlan: s.Feasibility, MemoryLimit: s.MemoryLimit}
		return s.onCore(ctx, func() error { return cp.Solve(ctx, s.in, s.board, options) })
	case Cuts:
		return s.onCore(ctx, func() error { return cuts.Solve(ctx, s.in, s.board, s.cutOptions()) })
	}
	return s.onCore(ctx, func() error {
		return compact.Solve(ctx, s.in, s.board, compact.Options{
			Model: string(method), Textbook: s.Textbook, Relax: s.Relax, FirstPlan: s.Feasibility,
			MemoryLimit: s.MemoryLimit, Seed: s.Seed,
		})
	})
}

func (s *search) price(ctx context.Context) error {
	options := s.priceOptions()
	options.Transcript = s.dossier.open(s.stage, s.rank)
	return price.Solve(ctx, s.day, s.board, options)
}

// onCore waits for a core and does the work on it, unless the context ends first.
func (s *search) onCore(ctx context.Context, work func() error) error {
	if !s.cores.Acquire(ctx) {
		return nil
	}
	defer s.cores.Release()
	return work()
}

func (s *search) priceOptions() price.Options {
	return price.Options{
		Cores: s.cores.Share(), MemoryLimit: s.MemoryLimit, Seed: s.Seed, Textbook: s.Textbook, Relax: s.Relax,
		Hint: s.hint.Store,
	}
}

func (s *search) cutOptions() cuts.Options {
	return cuts.Options{
		Separation: cuts.Separation(s.Separation), Family: cuts.Family(s.CapacityCuts), Relax: s.Relax, Textbook: s.Textbook,
		FirstPlan: s.Feasibility, Threads: s.Threads, Cores: s.cores, MemoryLimit: s.MemoryLimit, Seed: s.Seed,
	}
}
