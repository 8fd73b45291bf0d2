package compact

import (
	"context"
	"errors"
	"time"

	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
)

// Options says which model to solve, and how.
type Options struct {
	// Model is gg, gg-m, dl, 2cf, 2cf-m, mtz or fleet.
	Model string
	// Textbook solves the model as written, and takes nothing from the board.
	Textbook bool
	// Relax only puts the LP bound of the model as written into Stats.RootBound.
	Relax bool
	// FirstPlan ends the search once the board has a plan.
	FirstPlan bool
	// MemoryLimit is the estimated size in bytes past which the model is refused. Zero is no limit.
	MemoryLimit int64
	Seed        uint64
}

// Solve searches until the board is settled or ctx ends, which is no error. It wraps model.ErrTooLarge if the model
// would not fit in memory.
func Solve(ctx context.Context, in *model.Instance, board *model.Board, opts Options) error {
	design := blueprint{in: in, model: opts.Model, precision: coarse, tight: !opts.Textbook}
	if err := design.check(opts.MemoryLimit); err != nil {
		return err
	}
	s := &search{Options: opts, in: in, board: board, prices: newPrices(in), ceiling: model.Unlimited}
	var err error
	if opts.Relax {
		design.precision, design.tight = scaled, false
		var status highs.Status
		if status, err = s.relax(ctx, design); status == highs.Infeasible {
			s.conclude(model.Unlimited)
		}
	} else {
		defer keepFlowsShown(in, board, opts.Model)()
		err = s.solve(ctx, design)
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// search is one call of Solve.
type search struct {
	Options
	prices
	in    *model.Instance
	board *model.Board
	// ceiling is the least cost that a plan which has been taken out of the model can have. The model's bounds hold
	// for the problem only up to there.
	ceiling int64
	// opinion counts the times that HiGHS has been asked. It sets the seed, and switches presolve off every other time.
	opinion int
}

// done reports whether there is nothing left to look for.
func (s *search) done() bool {
	state := s.board.State()
	return state.Settled() || s.FirstPlan && state.Plan != nil
}

func (s *search) raise(bound int64) { s.board.Raise(s.Model, min(bound, s.ceiling)) }

// asWritten reports whether the run in hand is the textbook's.
func (s *search) asWritten() bool { return s.Textbook && s.opinion == 0 }

// record updates the statistics, which describe the first run and not its confirmation.
func (s *search) record(update func(*model.Stats)) {
	if s.opinion == 0 {
		s.board.Record(update)
	}
}

func (s *search) recordSize(f *formulation) {
	s.record(func(stats *model.Stats) {
		stats.Rows, stats.Columns, stats.Cuts = len(f.rows), len(f.columns), len(f.cuts)
	})
}

func (s *search) solve(ctx context.Context, design blueprint) error {
	if !s.Textbook && !s.done() {
		f, err := design.build(ctx)
		if err != nil {
			return err
		}
		s.recordSize(f) // For a search that ends before it comes to the smaller model.
		if err := s.borrowRoot(ctx, &design); err != nil {
			return err
		}
	}
	return s.confirm(ctx, design)
}

// relax solves a design's LP and posts its bound.
func (s *search) relax(ctx context.Context, design blueprint) (highs.Status, error) {
	f, err := design.build(ctx)
	if err != nil {
		return 0, err
	}
	s.recordSize(f)
	m, err := f.load(s.unit)
	if err != nil {
		return 0, err
	}
	defer m.Close()
	status, err := m.SolveLP(ctx, highs.Dual)
	if err == nil && status == highs.Infeasible { // Presolve alone is not believed.
		m.SetString("presolve", "off")
		m.ForgetBasis()
		status, err = m.SolveLP(ctx, highs.Dual)
	}
	if err == nil && status == highs.Optimal {
		bound := m.Objective() * s.unit
		s.record(func(stats *model.Stats) { stats.RootBound = bound })
		s.raise(s.cautious(m.SafeBound(m.Solution().Dual, nil)))
	}
	return status, err
}

// passDeadline tells HiGHS when ctx will end, since its time limit reaches phases in which it does not call back.
func passDeadline(ctx context.Context, m *highs.Model) {
	if deadline, ok := ctx.Deadline(); ok {
		m.SetFloat("time_limit", max(time.Until(deadline).Seconds(), 0)+0.01)
	}
}
