package solver

import (
	"context"
	"fmt"

	"milkrun/solver/internal/compact"
	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
)

// search is one run of a method, with the helpers that work beside it.
type search struct {
	Options
	in    *model.Instance
	board *model.Board
}

func (s *search) run(ctx context.Context) error {
	quick := heuristic.Options{Threads: s.Threads, Seed: s.Seed, Iterations: s.Iterations, Start: s.Start, FirstPlan: s.Feasibility}
	if s.Method == Heuristic {
		return heuristic.Solve(ctx, s.in, s.board, quick)
	}
	if quick.Effort = 1; !s.Textbook && !s.Relax {
		if err := heuristic.Solve(ctx, s.in, s.board, quick); err != nil {
			return err
		}
	}
	method := s.Method
	if method == Auto {
		if method = Cuts; Cuts.Fits(s.in.Problem) != nil {
			method = Fleet
		}
	}
	switch method {
	case Cuts:
		return cuts.Solve(ctx, s.in, s.board, cuts.Options{
			Separation: cuts.Separation(s.Separation), Family: cuts.Family(s.CapacityCuts), Relax: s.Relax, Textbook: s.Textbook,
			FirstPlan: s.Feasibility, Threads: s.Threads, MemoryLimit: s.MemoryLimit, Seed: s.Seed,
		})
	case BCP, CP:
		return fmt.Errorf("%s is not available", method)
	}
	return compact.Solve(ctx, s.in, s.board, compact.Options{
		Model: string(method), Textbook: s.Textbook, Relax: s.Relax, FirstPlan: s.Feasibility, MemoryLimit: s.MemoryLimit, Seed: s.Seed,
	})
}
