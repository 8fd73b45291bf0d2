package scenario

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

func num(text string) Number { return decimal.RequireFromString(text) }

func opt(text string) Optional { return Some(num(text)) }

func ok(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func refuses(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// plane returns a depot at the origin and, with ids from 1, a customer for each x, y and demand.
func plane(stops ...[3]float64) *Scenario {
	s := New()
	s.Stops[0].Place = At(0, 0)
	for i, v := range stops {
		s.Stops = append(s.Stops, Stop{ID: strconv.Itoa(i + 1), Place: At(v[0], v[1]), Demand: decimal.NewFromFloat(v[2])})
	}
	return s
}

// cross has four customers with a demand of 5, two along each axis, and vehicles of 10. Its best plan costs 28.
func cross() *Scenario {
	s := plane([3]float64{3, 0, 5}, [3]float64{6, 0, 5}, [3]float64{0, 4, 5}, [3]float64{0, 8, 5})
	s.Vehicles[0].Capacity = opt("10")
	return s
}

func scattered(n int) *Scenario {
	random := rand.New(rand.NewPCG(1, 2))
	stops := make([][3]float64, n)
	for i := range stops {
		stops[i] = [3]float64{random.Float64(), random.Float64(), float64(1 + random.IntN(9))}
	}
	return plane(stops...)
}

func compile(t testing.TB, s *Scenario) *Compiled {
	t.Helper()
	c, err := s.Compile()
	ok(t, err)
	return c
}

// plan reads routes such as "1 2" and "Van: 3 4".
func plan(routes ...string) *Plan {
	p := new(Plan)
	for _, text := range routes {
		vehicle, stops, named := strings.Cut(text, ":")
		if !named {
			vehicle, stops = "", text
		}
		p.Routes = append(p.Routes, Route{vehicle, strings.Fields(stops)})
	}
	return p
}

// proved returns a result that claims a plan to be optimal.
func proved(t testing.TB, s *Scenario, routes ...string) *Result {
	t.Helper()
	c := compile(t, s)
	p := c.Start(plan(routes...))
	cost := vrp.Check(c.Problem, *p).Cost
	return c.Result(solver.Auto, solver.Result{Status: solver.Optimal, Plan: p, Cost: cost, Bound: cost, HasBound: true}, nil)
}

func withMatrix(t testing.TB, s *Scenario, cells ...float64) *Scenario {
	t.Helper()
	m, err := NewMatrix(len(s.Stops), cells)
	ok(t, err)
	ok(t, s.SetMatrices(m, nil))
	return s
}
