package compact

import (
	"context"
	"errors"
	"fmt"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// mostFailures is the number of runs that may fail or be contradicted before the search gives up.
const mostFailures = 3

// confirm asks HiGHS until two runs agree with each other and with the board's best plan.
func (s *search) confirm(ctx context.Context, design blueprint) error {
	previous, failures := int64(-1), 0
	for ; !s.done(); s.opinion++ {
		claim, err := s.ask(ctx, &design)
		if best := s.board.Cutoff(); err == nil && claim > best {
			err = fmt.Errorf("HiGHS ruled out a known plan of cost %d", best)
		}
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errStopped):
			return nil
		case err != nil:
			if failures++; failures == mostFailures {
				return err
			}
		case claim == previous:
			s.conclude(claim)
		default:
			previous = claim
		}
	}
	return nil
}

// conclude posts a proof in such a way that the board objects if it has a plan that says otherwise.
func (s *search) conclude(leastCost int64) {
	if leastCost < model.Unlimited {
		s.board.Raise(s.Model, leastCost)
	} else {
		s.board.Refute(s.Model, vrp.Conflict{Cause: vrp.CauseSearch})
	}
}

// ask strengthens the design unless it is to stay as written, and returns what branch does.
func (s *search) ask(ctx context.Context, design *blueprint) (claim int64, err error) {
	if s.asWritten() {
		_, err = s.relax(ctx, *design)
	} else {
		design.tight = true
		*design, err = s.strengthen(ctx, *design)
	}
	if err != nil {
		return 0, err
	}
	if s.done() {
		return 0, errStopped
	}
	f, err := design.build(ctx)
	if err != nil {
		return 0, err
	}
	return s.branch(ctx, f)
}
