package solver

import (
	"context"
	"time"

	"milkrun/solver/internal/cp"
	"milkrun/solver/internal/heuristic"
)

// Beyond someStops, a gap above wideGap could well be the plan's fault, though the heuristic has stalled. Beyond
// manyStops it usually is, and the last few searches are better spent as one.
const (
	someStops, manyStops = 70, 120
	wideGap              = 0.015
)

// planAlone runs the heuristic on all cores: to its limit, or if it has none until it stalls.
func (s *search) planAlone(ctx context.Context) error {
	const thorough = 10
	options := heuristic.Options{Threads: s.Threads, Seed: s.Seed, Iterations: s.Iterations, Start: s.Start, FirstPlan: s.Feasibility}
	if _, timed := ctx.Deadline(); !timed && s.Iterations == 0 {
		options.Effort = thorough
	}
	return heuristic.Solve(ctx, s.day, s.board, options)
}

// planBeside feeds an exact method with plans, from searches of growing effort on one core, which it holds on entry.
// Once two searches in a row have found nothing better, it leaves the core to the proof most of the time.
func (s *search) planBeside(ctx context.Context) error {
	const patience, rest, lastRounds = 2, 6, 12
	options := heuristic.Options{Threads: 1, Seed: s.Seed, Start: s.Start, Hint: s.hint.Load, Effort: 0.5, FirstPlan: s.Feasibility}
	// On a large problem the plan matters more than the proof, and one search to the time limit finds the best.
	deadline, timed := ctx.Deadline()
	large := s.Method == Auto && s.day.Customers() > provable/2
	if large {
		options.Effort = 0.02
	}
	if s.Method == Auto && s.day.Customers() > provable {
		options.Cores = s.cores
	}
	for round, idle, stalled := 0, 0, false; ; round++ {
		began, before := time.Now(), s.board.State().Plan
		err := s.planOnce(ctx, options)
		took := time.Since(began)
		if s.cores.Release(); round == 0 {
			close(s.planned)
		}
		if err != nil {
			return err
		}
		if idle++; s.board.State().Plan != before || large && options.Effort < 1 {
			idle = 0
		}
		if idle >= patience {
			if !stalled {
				stalled = true
				close(s.stalled)
			}
			if s.day.Customers() <= someStops || !s.gapAbove(wideGap) {
				await(ctx, nil, rest*took)
			}
		}
		if !s.cores.Acquire(ctx) {
			return nil
		}
		options.Seed, options.Start, options.Effort = options.Seed+1, nil, max(1.5*options.Effort, 0.5)
		unsure := s.Method == Auto && s.day.Customers() > manyStops && s.gapAbove(wideGap)
		if timed && (large || unsure && time.Until(deadline) < lastRounds*took) {
			options.Effort = 0
		}
	}
}

func (s *search) gapAbove(share float64) bool {
	state := s.board.State()
	return float64(state.Bound) < (1-share)*float64(state.Cost)
}

// planOnce runs one search. If that leaves Auto without any plan, the constraint search gets as long again: it is
// better at tight rules, and may prove that there is none.
func (s *search) planOnce(ctx context.Context, options heuristic.Options) error {
	began := time.Now()
	if err := heuristic.Solve(ctx, s.day, s.board, options); err != nil || s.Method != Auto || s.in == nil || s.board.State().Plan != nil {
		return err
	}
	ctx, stop := context.WithTimeout(ctx, max(time.Since(began), 50*time.Millisecond))
	defer stop()
	return unlessTooLarge(cp.Solve(ctx, s.in, s.board, cp.Options{Seed: options.Seed, FirstPlan: true, MemoryLimit: s.MemoryLimit / 4}))
}
