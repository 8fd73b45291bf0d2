package solver

import (
	"context"
	"fmt"

	"milkrun/solver/internal/model"
)

// search is one run of a method, with the helpers that work beside it.
type search struct {
	Options
	in    *model.Instance
	board *model.Board
}

func (s *search) run(context.Context) error {
	return fmt.Errorf("%s is not available", s.Method)
}
