package separate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
)

// point is a solution that is the mean of a few random sets of routes and loops.
type point struct {
	demand   []int64
	capacity int64
	flows    []model.Flow
}

func randomPoint(random *rand.Rand, customers, parts int) point {
	p := point{demand: make([]int64, customers+1), capacity: 15 + random.Int64N(25)}
	for i := range customers {
		p.demand[i+1] = random.Int64N(12) * min(random.Int64N(5), 1)
	}
	order := random.Perm(customers)
	for range parts {
		for range 2 {
			a, b := random.IntN(customers), random.IntN(customers)
			slices.Reverse(order[min(a, b):max(a, b)])
		}
		for rest := order; len(rest) > 0; {
			length := min(1+random.IntN(6), len(rest))
			tour := []int{-1}
			if length > 2 && random.IntN(10) == 0 {
				tour = nil
			}
			tour, rest = append(tour, rest[:length]...), rest[length:]
			for at, v := range tour {
				p.flows = append(p.flows, model.Flow{From: v + 1, To: tour[(at+1)%len(tour)] + 1, Value: 1 / float64(parts)})
			}
		}
	}
	return p
}

func (p point) load() *Separator {
	s := New(p.demand, p.capacity)
	s.Load(p.flows)
	return s
}

func (p point) measure(mask int) (boundary float64, demand int64) {
	for _, f := range p.flows {
		if mask>>f.From&1 != mask>>f.To&1 {
			boundary += f.Value
		}
	}
	for i, d := range p.demand {
		demand += d * int64(mask>>i&1)
	}
	return boundary, demand
}

// worst returns the largest violation of any set, by trying all.
func (p point) worst(rounded bool) (violation float64) {
	for mask := 2; mask < 1<<len(p.demand); mask += 2 {
		boundary, demand := p.measure(mask)
		needs := float64(demand) / float64(p.capacity)
		if rounded || demand == 0 {
			needs = max(math.Ceil(needs), 1)
		}
		violation = max(violation, 2*needs-boundary)
	}
	return violation
}

func maskOf(set Set) (mask int) {
	for _, i := range set.Stops {
		mask |= 1 << i
	}
	return mask
}

// verify checks that the sets are distinct, valid, violated, in order, and what they claim to be.
func (p point) verify(t *testing.T, sets []Set) {
	t.Helper()
	seen := map[int]bool{}
	for k, set := range sets {
		boundary, demand := p.measure(maskOf(set))
		if math.Abs(boundary-set.Boundary) > 1e-7 || demand != set.Demand || set.Violation() <= 0 || seen[maskOf(set)] ||
			set.Needs > max(math.Ceil(float64(demand)/float64(p.capacity)), 1) ||
			k > 0 && set.Violation() > sets[k-1].Violation()+1e-4 {
			t.Fatalf("set %d is %+v, with the true boundary %g and demand %d", k, set, boundary, demand)
		}
		seen[maskOf(set)] = true
	}
}

func TestRoundedIsExactOnWholeNumbersAndRarelyMissesOtherwise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	violated, missed := 0, 0
	for trial := range 1500 {
		parts := 1 + trial%5
		p := randomPoint(random, 2+random.IntN(10), parts)
		sets := p.load().Rounded(50)
		p.verify(t, sets)
		if p.worst(true) > Tolerance {
			if violated++; len(sets) == 0 && parts == 1 {
				t.Fatalf("missed a cut in %+v", p)
			} else if len(sets) == 0 {
				missed++
			}
		}
	}
	if violated < 300 || missed*100 > violated {
		t.Errorf("missed %d of %d", missed, violated)
	}
}

func TestFractionalFindsACutWheneverThereIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 1000 {
		p := randomPoint(random, 2+random.IntN(9), 1+trial%4)
		sets := p.load().Fractional(50)
		p.verify(t, sets)
		if worst := p.worst(false); worst > Tolerance && len(sets) == 0 {
			t.Fatalf("missed a violation of %g in %+v", worst, p)
		}
	}
}

func TestTogetherSeparatesAPairOnDifferentRoutes(t *testing.T) {
	p := point{demand: []int64{0, 1, 1, 1}, capacity: 9, flows: []model.Flow{
		{From: 0, To: 1, Value: 1}, {From: 1, To: 2, Value: 1}, {From: 2, To: 0, Value: 1}, {From: 0, To: 3, Value: 2},
	}}
	if sets := p.load().Together([][2]int{{1, 2}}); len(sets) != 0 {
		t.Errorf("cut a pair on one route: %+v", sets)
	}
	if sets := p.load().Together([][2]int{{1, 3}}); len(sets) != 2 || !slices.Equal(sets[0].Stops, []int{1, 2}) {
		t.Errorf("got %+v", sets)
	}
}

func TestBranchingSetsHaveABoundaryFarFromEven(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	count := 0
	for range 100 {
		p := randomPoint(random, 12, 3)
		for _, set := range p.load().Branching(5) {
			boundary, _ := p.measure(maskOf(set))
			if count++; math.Abs(boundary-set.Boundary) > 1e-7 || math.Abs(math.Mod(boundary, 2)-1) > 0.81 {
				t.Fatalf("%+v has the boundary %g", set, boundary)
			}
		}
	}
	if count < 100 {
		t.Errorf("only %d sets", count)
	}
}

func TestEveryExactModeFindsTheWorstViolation(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 120 {
		p, mode := randomPoint(random, 2+random.IntN(9), 2+trial%3), Mode(trial%4)
		if trial%5 == 0 {
			p.capacity *= 1e9
			for i := range p.demand {
				p.demand[i] = p.demand[i]*1e9 + min(p.demand[i], random.Int64N(2))
			}
		}
		sets, _, err := p.load().Exact(t.Context(), mode, 50)
		if err != nil {
			t.Fatal(err)
		}
		p.verify(t, sets)
		worst := p.worst(true)
		if worst > Tolerance && (len(sets) == 0 || mode != FirstSets && trial%5 != 0 && sets[0].Violation() < worst-1e-4) {
			t.Fatalf("mode %d missed a violation of %g in %+v", mode, worst, p)
		}
	}
}

// eachPlan visits the legs of every way to serve the customers within the capacity.
func (p point) eachPlan(legs [][2]int, at, left int, load int64, visit func([][2]int)) {
	if at != 0 {
		if home := append(legs, [2]int{at, 0}); left == 0 {
			visit(home)
		} else {
			p.eachPlan(home, 0, left, 0, visit)
		}
	}
	for next := 1; next < len(p.demand); next++ {
		if left>>next&1 == 1 && load+p.demand[next] <= p.capacity {
			p.eachPlan(append(legs, [2]int{at, next}), next, left^1<<next, load+p.demand[next], visit)
		}
	}
}

// prism returns two triangles of half edges joined by three paths, each a whole edge or a call at the depot.
func prism(random *rand.Rand) point {
	p := randomPoint(random, 6, 1)
	p.flows = nil
	for i := 1; i <= 3; i++ {
		p.flows = append(p.flows, model.Flow{From: i, To: i%3 + 1, Value: 0.5}, model.Flow{From: i + 3, To: i%3 + 4, Value: 0.5})
		if i == 1 || random.IntN(4) == 0 {
			p.flows = append(p.flows, model.Flow{From: 0, To: i, Value: 1}, model.Flow{From: 0, To: i + 3, Value: 1})
		} else {
			p.flows = append(p.flows, model.Flow{From: i, To: i + 3, Value: 1})
		}
	}
	return p
}

func TestCombsAreViolatedAndCutOffNoPlan(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	count := 0
	for range 40 {
		p := prism(random)
		for _, comb := range p.load().Combs(5) {
			count++
			var masks []int
			var total float64
			for _, stops := range comb.Sets {
				masks = append(masks, maskOf(Set{Stops: stops}))
				boundary, _ := p.measure(masks[len(masks)-1])
				total += boundary
			}
			if math.Abs(2*comb.Needs-total-comb.Violation) > 1e-7 || comb.Violation <= 0 {
				t.Fatalf("%+v has boundaries of %g", comb, total)
			}
			p.eachPlan(nil, 0, 1<<len(p.demand)-2, 0, func(legs [][2]int) {
				crossings := 0
				for _, leg := range legs {
					for _, mask := range masks {
						crossings += (mask>>leg[0] ^ mask>>leg[1]) & 1
					}
				}
				if float64(crossings) < 2*comb.Needs {
					t.Fatalf("%+v cuts off the plan %v", comb, legs)
				}
			})
		}
	}
	if count < 20 {
		t.Errorf("only %d combs", count)
	}
}
