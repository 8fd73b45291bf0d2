package solver

import (
	"context"
)

func (s *search) auto(ctx context.Context) error {
	if s.in.Customers() > 400 {
		return s.exact(ctx, Cuts)
	}
	return s.exact(ctx, BCP)
}
