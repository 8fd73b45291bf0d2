package price

import (
	"context"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
)

func method(f forced) testkit.Method {
	return func(ctx context.Context, in *model.Instance, board *model.Board) error {
		return Solve(ctx, in, board, Options{Cores: model.NewCores(2), MemoryLimit: 2 << 30, forced: f})
	}
}

// paths forces each part of the search in turn.
var paths = map[string]forced{
	"as usual":              {},
	"enumeration, then tree": {noMIP: true, noRankOne: true},
	"cuts":                  {noEnumeration: true, shortMemory: true},
	"cuts taken back":       {noEnumeration: true, rollBack: true},
	"branching":             {noEnumeration: true, noRankOne: true, shortMemory: true},
}

func TestEveryPathEqualsBruteForce(t *testing.T) {
	for path, f := range paths {
		t.Run(path, func(t *testing.T) { testkit.EqualsBruteForce(t, 300, testkit.Everything, method(f)) })
	}
}
