package solver

import (
	"context"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// Exact methods know only costs. A problem with ranks is therefore proved in stages, each a problem of its own that
// minimises one thing among the plans which do as well as the best on all that comes before it.

// stage is one of the things that are minimised, in their order.
type stage int

const (
	priorityStage stage = iota
	stopsStage
	routesStage
	costStage
)

func (st stage) of(rank vrp.Rank) int { return [...]int{rank.Priority, rank.Stops, rank.Routes}[st] }

// weight returns what leaving a stop out adds to a stage.
func (st stage) weight(s vrp.Stop) int64 {
	switch {
	case st == costStage && s.Presence == vrp.Priced:
		return int64(s.Price)
	case st == priorityStage && s.Presence == vrp.Preferred:
		return int64(s.Priority)
	case st == stopsStage && s.Presence == vrp.Preferred:
		return 1
	}
	return 0
}

// day restates a day for the stage, given the rank of its best plan.
func (st stage) day(whole *model.Day, best vrp.Rank) *model.Day {
	p := *whole.Problem
	p.Stops, p.Vehicles, p.FewestRoutes = slices.Clone(p.Stops), slices.Clone(p.Vehicles), false
	var allowances []model.Allowance
	for earlier := range min(st, routesStage) {
		a := model.Allowance{Weights: make([]int64, len(p.Stops)), Most: int64(earlier.of(best))}
		for i := 1; i < len(p.Stops); i++ {
			if a.Weights[i] = earlier.weight(p.Stops[i]); a.Weights[i] > a.Most {
				a.Weights[i], p.Stops[i].Presence = 0, vrp.Required
			}
		}
		if slices.Max(a.Weights) > 0 {
			allowances = append(allowances, a)
		}
	}
	for i := range p.Stops {
		if s := &p.Stops[i]; s.Presence != vrp.Required {
			s.Presence, s.Price = vrp.Priced, vrp.Cost(st.weight(*s))
		}
	}
	for k := 0; k < len(p.Vehicles) && st < costStage; k++ {
		v := &p.Vehicles[k]
		if v.FixedCost, v.CostPerDistance, v.CostPerDriving, v.CostPerDuration = 0, 0, 0, 0; st == routesStage {
			v.FixedCost = 1
		}
	}
	if st == costStage && whole.Problem.FewestRoutes {
		p.MaxRoutes = best.Routes
	}
	day := whole.Restated(&p)
	day.Allowances = allowances
	return day
}

// prover is a way to prove a problem without ranks.
type prover func(*search, context.Context) error

// ranked proves the best plan's rank and its cost side by side.
func (s *search) ranked(ctx context.Context, prove prover) error {
	if !s.day.Rules.Has(model.Ranks) {
		return prove(s, ctx)
	}
	await(ctx, s.planned, 300*time.Millisecond) // The first plans are seldom of the best rank.
	group, ctx := errgroup.WithContext(ctx)
	gaveUp := make(chan struct{})
	group.Go(func() error {
		defer close(gaveUp)
		return s.proveRank(ctx)
	})
	group.Go(func() error { return s.proveCost(ctx, prove, gaveUp) })
	return group.Wait()
}

func (s *search) proveRank(ctx context.Context) error {
	for st := range costStage {
		state := s.board.State()
		if state.Plan != nil && st.of(state.Rank) == 0 {
			continue
		}
		sub := s.staged(st, state.Rank)
		sub.board.OnChange = func(state model.State) { s.adopt(state, true) }
		err := s.feeding(ctx, sub, func(vrp.Rank) bool { return true }, (*search).price)
		if end := sub.board.State(); unlessTooLarge(err) != nil || end.Plan == nil || !end.Settled() {
			return unlessTooLarge(err)
		}
	}
	s.board.CloseRank()
	return nil
}

// proveCost begins anew whenever the rank improves, for as long as it can.
func (s *search) proveCost(ctx context.Context, prove prover, rankEnded <-chan struct{}) error {
	var tried *vrp.Rank
	for ctx.Err() == nil {
		ended := isClosed(rankEnded)
		state, improved := s.board.Watch()
		rank := state.Rank
		switch {
		case state.Plan == nil || tried != nil && *tried == rank:
			if ended {
				return nil
			}
			select {
			case <-improved:
			case <-rankEnded:
			case <-ctx.Done():
			}
			continue
		case s.day.Problem.FewestRoutes && rank.Routes == 0: // There is only one such plan.
			s.board.RaiseWithin(rank, "", state.Cost)
		default:
			sub := s.staged(costStage, rank)
			sub.board.OnRelaxation = s.board.OnRelaxation
			sub.board.OnChange = func(state model.State) {
				s.adopt(state, false)
				s.board.RaiseWithin(rank, state.Prover, state.Bound)
				s.board.Record(func(stats *model.Stats) {
					state.Stats.Iterations = stats.Iterations
					*stats = state.Stats
				})
			}
			if err := s.feeding(ctx, sub, func(now vrp.Rank) bool { return now == rank }, prove); err != nil {
				return err
			}
		}
		tried = &rank
	}
	return nil
}

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// staged returns a search of a restated day, on the same cores and beside the same heuristic.
func (s *search) staged(st stage, best vrp.Rank) *search {
	sub, day := *s, st.day(s.day, best)
	sub.stage, sub.rank = st, best
	sub.day, sub.in, sub.board = day, day.Classic(), model.NewBoard(day.Problem)
	return &sub
}

// adopt takes over a stage's plan, and if it is as good as the whole problem's own, its verdict that there is none.
func (s *search) adopt(state model.State, verdict bool) {
	if state.Plan != nil {
		s.board.Offer(string(BCP), *state.Plan)
	}
	if verdict && state.Conflict != nil {
		s.board.Refute(state.Prover, *state.Conflict)
	}
}

// feeding proves a stage while it passes on the best plans, until the stage is settled or their rank no longer suits it.
func (s *search) feeding(ctx context.Context, sub *search, suits func(vrp.Rank) bool, prove prover) error {
	ctx, stop := context.WithCancel(ctx)
	feed := func() <-chan struct{} {
		state, improved := s.board.Watch()
		if !suits(state.Rank) {
			stop()
		} else if state.Plan != nil {
			sub.board.Offer(string(Heuristic), *state.Plan)
		}
		return improved
	}
	improved, fed := feed(), make(chan struct{})
	go func() {
		defer close(fed)
		for ctx.Err() == nil {
			select {
			case <-improved:
				improved = feed()
			case <-sub.board.Settled():
				stop()
			case <-ctx.Done():
			}
		}
	}()
	err := prove(sub, ctx)
	if ctx.Err() != nil {
		err = nil
	}
	stop()
	<-fed
	if contradiction := sub.board.State().Err; contradiction != nil {
		s.board.Fail(contradiction)
	}
	return err
}
