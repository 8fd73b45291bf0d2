package solver

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/heuristic"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/price"
	"milkrun/solver/vrp"
)

// What a problem looks like decides which methods start. Route lengths are in stops.
const (
	// provable is the most customers for which a proof, or at least the bound of bcp's root, is worth a core.
	provable = 520
	// Below shortRoutes only bcp runs. From longRoutes, cuts is expected to win; from endlessRoutes, bcp does not start.
	shortRoutes, longRoutes, endlessRoutes = 8.5, 16, 40
	// fleetSized is the most customers for which fleet takes over when bcp gives up.
	fleetSized = 60
)

// instant is the time given to a first bound, so that there is a gap to read from the start.
const instant = 8 * time.Millisecond

// auto proves what it can, beside the heuristic. If the proofs give up, it ends once the heuristic has stalled.
func (s *search) auto(ctx context.Context) error {
	_, err := EngineVersion()
	if err != nil { // Without HiGHS there is still a plan to be had.
		await(ctx, s.planned, forever)
		return err
	}
	if err = unlessTooLarge(s.ranked(ctx, (*search).prove)); err != nil {
		return err
	}
	await(ctx, s.stalled, forever)
	return nil
}

func (s *search) prove(ctx context.Context) error {
	n := s.day.Customers()
	if n > provable {
		return unlessTooLarge(s.boundLarge(ctx))
	} else if s.in == nil {
		return s.priceWithEarlyBound(ctx)
	}
	var err error
	switch length := s.routeLength(ctx); {
	case len(s.in.Types) > 1 || length < shortRoutes || length < longRoutes && n > provable/3:
		err = s.priceWithEarlyBound(ctx)
	case length >= endlessRoutes && Cuts.Fits(s.in.Problem) == nil:
		return s.exact(ctx, Cuts)
	default:
		err = s.race(ctx, length >= longRoutes)
	}
	if err != nil || ctx.Err() != nil || s.board.State().Settled() || n > fleetSized {
		return err
	}
	return s.exact(ctx, Fleet)
}

// boundLarge bounds a problem too large to prove: soon by cuts, and then by bcp's root if that fits in memory. The
// plan matters as much, so this ends after half of a time limit, and leaves its core to the heuristic.
func (s *search) boundLarge(ctx context.Context) error {
	if deadline, timed := ctx.Deadline(); timed {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer stop()
	}
	options := s.priceOptions()
	if options.BoundOnly = true; s.Threads == 1 || price.Fits(s.day, options) != nil {
		return s.bound(ctx, forever)
	}
	if err := s.bound(ctx, time.Duration(s.day.Customers())*2*time.Millisecond); err != nil {
		return err
	}
	return price.Solve(ctx, s.day, s.board, options)
}

// priceWithEarlyBound runs bcp. A first bound comes from cuts, and a better one if bcp has none by the time that a
// person would miss it.
func (s *search) priceWithEarlyBound(ctx context.Context) error {
	const missed, perStop = 600 * time.Millisecond, 8 * time.Millisecond
	first, thorough := instant, time.Duration(s.day.Customers())*perStop
	if s.day.Customers() > provable/3 && !s.day.Windows { // At this size bcp is always slow to have one.
		first = thorough
	}
	if err := s.bound(ctx, first); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	pricing, end := context.WithCancel(ctx)
	group.Go(func() error {
		if s.day.Rules.Has(model.Reloads) {
			return s.proveTrips(pricing)
		}
		await(pricing, nil, missed)
		if state := s.board.State(); first == thorough || s.day.Windows || state.Settled() || state.Prover == string(BCP) {
			return nil
		}
		return s.bound(ctx, thorough)
	})
	group.Go(func() error {
		defer end()
		return unlessTooLarge(s.exact(ctx, BCP))
	})
	return group.Wait()
}

// unlessTooLarge drops a method's refusal of a large problem, since Auto goes on without that method.
func unlessTooLarge(err error) error {
	if errors.Is(err, model.ErrTooLarge) {
		return nil
	}
	return err
}

// routeLength estimates the number of stops on a route, from the first plan if one comes soon.
func (s *search) routeLength(ctx context.Context) float64 {
	routes := max(float64(s.in.TotalDemand)/float64(s.in.MaxCapacity()), float64(s.in.MinRoutes), 1)
	if s.in.Timed || s.in.Ranged || len(s.in.Types) > 1 {
		await(ctx, s.planned, 50*time.Millisecond)
		if plan := s.board.State().Plan; plan != nil {
			routes = float64(len(plan.Routes))
		}
	}
	return float64(s.in.Customers()) / routes
}

// bound posts the bounds that cuts has for every kind and size of problem. With one core it leaves most of the time
// to the heuristic.
func (s *search) bound(ctx context.Context, patience time.Duration) error {
	return s.onCore(ctx, func() error {
		if deadline, timed := ctx.Deadline(); timed && s.Threads == 1 {
			patience = min(patience, time.Until(deadline)/4)
		}
		ctx, stop := context.WithTimeout(ctx, patience)
		defer stop()
		if s.in == nil {
			return s.boundRelaxed(ctx)
		}
		return cuts.Bound(ctx, s.in, s.board, cuts.Options{Seed: s.Seed})
	})
}

// race runs cuts and bcp side by side, under a referee that moves the cores to whichever is ahead.
func (s *search) race(ctx context.Context, favourCuts bool) error {
	if s.in.Timed || s.in.Ranged { // cuts will first need a plan of its own.
		if err := s.bound(ctx, instant); err != nil {
			return err
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	r := newReferee(s.board, s.cores, favourCuts)
	cutting, pricing := r.cutting, r.pricing
	group.Go(func() error {
		defer cutting.retire()
		options := s.cutOptions()
		options.Cores, options.MemoryLimit = cutting.cores, s.MemoryLimit/4
		return s.onCore(ctx, func() error { return s.cutsWithoutRouteLimits(ctx, options) })
	})
	group.Go(func() error {
		defer pricing.retire()
		options := s.priceOptions()
		options.Cores = pricing.cores
		return unlessTooLarge(price.Solve(ctx, s.day, s.board, options))
	})
	group.Go(func() error {
		r.watch(ctx)
		return nil
	})
	return group.Wait()
}

// cutsWithoutRouteLimits runs cuts, if need be on a copy of the problem without windows and limits on distance and
// duration. The copy's bounds hold for the problem, and its optimum is the problem's if it happens to keep the rules.
func (s *search) cutsWithoutRouteLimits(ctx context.Context, options cuts.Options) error {
	if !s.in.Timed && !s.in.Ranged {
		return cuts.Solve(ctx, s.in, s.board, options)
	}
	loose := s.in.WithoutRouteLimits()
	board := model.NewBoard(loose.Problem)
	board.OnRelaxation = s.board.OnRelaxation
	board.OnChange = func(state model.State) {
		if state.Plan != nil && vrp.Check(s.in.Problem, *state.Plan).Feasible() {
			s.board.Offer(string(Cuts), *state.Plan)
		}
		if s.board.Raise(string(Cuts), state.Bound); state.Conflict != nil {
			s.board.Refute(string(Cuts), *state.Conflict)
		}
	}
	if plan := s.board.State().Plan; plan != nil {
		board.Offer(string(Heuristic), *plan)
	}
	if err := heuristic.Solve(ctx, loose.Day(), board, heuristic.Options{Threads: 1, Seed: s.Seed, Effort: 0.3}); err != nil {
		return err
	}
	if board.Cutoff() < s.board.Cutoff() { // The limits bind, so the copy's optimum is no plan, and only its root is worth having.
		return cuts.Bound(ctx, loose, board, options)
	}
	options.FirstPlan = false
	return cmp.Or(cuts.Solve(ctx, loose, board, options), board.State().Err)
}
