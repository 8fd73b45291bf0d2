package highs

import (
	"context"
	"fmt"
)

// SolveFile reads a model in the LP or the MPS format, as its extension says, and solves it.
func SolveFile(ctx context.Context, path string) (status Status, objective float64, err error) {
	lib, err := load()
	if err != nil {
		return 0, 0, err
	}
	m, err := New()
	if err != nil {
		return 0, 0, err
	}
	defer m.Close()
	var read func(h uintptr, path string) int32
	register(lib, &read, "readModel")
	if read(m.h, path) == callFailed {
		return 0, 0, fmt.Errorf("HiGHS cannot read %s", path)
	}
	status, err = m.SolveMIP(ctx, Hooks{})
	return status, m.Objective(), err
}
