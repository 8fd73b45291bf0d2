package proof

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"go/build"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"

	rules "milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// triangle has three customers that lie 10 from the depot and 4 from one another, and vehicles that take two.
func triangle() *vrp.Problem {
	return &vrp.Problem{
		Stops: []vrp.Stop{{}, {Demand: 1}, {Demand: 1}, {Demand: 1}}, Vehicles: []vrp.VehicleType{{Capacity: 2, CostPerDistance: 1}},
		Distance: vrp.Table[vrp.Distance]{{0, 10, 10, 10}, {10, 0, 4, 4}, {10, 4, 0, 4}, {10, 4, 4, 0}},
	}
}

// sample is a certificate of version 1, written by hand. It is never edited.
const sample = `milkrun-proof 1 494c1f15bb126c90fda97f5030db279032fedc06cefd6eb1e25c9ff516bbd574
plan
route 0 1 2
route 0 3
claim 3 44 1
cut 0 2 3 1 2 3 1 1 1
near 1 2 3
track 0 0
narrow 0 1 12 2 12 3 12
leaf 0 1 20 2 20 3 20 7 -16
`

func packed(text string) *bytes.Buffer {
	var file bytes.Buffer
	packer := gzip.NewWriter(&file)
	_, _ = packer.Write([]byte(text))
	packer.Close()
	return &file
}

func TestTheSampleOfVersionOneProvesItsPlanOptimal(t *testing.T) {
	if v, err := Verify(t.Context(), triangle(), packed(sample), 1<<20, nil); err != nil || !v.Optimal() || v.Cost != 44 {
		t.Errorf("%+v: %v; the hash is %s", v, err, Hash(triangle()))
	}
}

func TestADamagedOrHostileCertificateIsRefusedWithTheReason(t *testing.T) {
	last := "leaf 0 1 20 2 20 3 20 7 -16\n"
	for reason, edit := range map[string][2]string{
		"not a Milkrun certificate":       {"milkrun-proof", "milk"},
		`version "2"`:                     {"proof 1", "proof 2"},
		"another problem":                 {"proof 1 4", "proof 1 0"},
		"does not end in a hash":          {"\n", "\r"},
		`line 5: "4e1" is not`:            {"44", "4e1"},
		"at most 61 bits":                 {"-16", "-9223372036854775808"},
		"breaks a rule":                   {"route 0 3\n", ""},
		"more stops than":                 {"route 0 3\n", strings.Repeat("route 0 3\n", 9)},
		"above its own plan":              {"3 44", "3 45"},
		"a claim with three numbers":      {last, last + last},
		"still open":                      {last, "branch 0 2\n" + last},
		"line 8 (trick): no such record":  {"track", "trick"},
		"it has 2 twice":                  {"near 1 2 3", "near 1 2 2"},
		"not locked together":             {"cut 0 2 3", "cut 1 2 3"},
		"not from 0 to 7":                 {"7 -16", "8 -16"},
		"a sign that its limits":          {"7 -16", "7 16"},
		"for the route [":                 {"7 -16", "7 -15"},
		"room for a plan of 44":           {"plan\nroute 0 1 2\nroute 0 3\nclaim 3 44", "claim 3 45"},
		"too large to compute":            {"leaf 0", "leaf 60"},
		"a depth below":                   {last, strings.Repeat("branch 0 2\n", 6000)},
		"more memory than is allowed":     {"near 1 2 3\n", strings.Repeat("near 1 2 3\n", 100_000)},
		"damaged: bufio.Scanner: token t": {"near 1 2 3", strings.Repeat("0", 5<<20)},
	} {
		text := strings.Replace(sample, edit[0], edit[1], 1)
		if v, err := Verify(t.Context(), triangle(), packed(text), 4<<20, nil); err == nil || !strings.Contains(err.Error(), reason) || v.Optimal() {
			t.Errorf("want %q, got %v", reason, err)
		}
	}
}

// The certificate is from a search whose elimination counted a cut's penalty twice, and so proved 695 where 694 is possible.
func TestTheProofOfAFalseOptimumIsRefused(t *testing.T) {
	t.Parallel()
	var day struct {
		Capacity vrp.Load
		Demands  []vrp.Load
		Distance vrp.Table[vrp.Distance]
	}
	text, err := os.ReadFile("testdata/false-695.json")
	certificate, otherErr := os.ReadFile("testdata/false-695.proof")
	if err := errors.Join(err, otherErr, json.Unmarshal(text, &day)); err != nil {
		t.Fatal(err)
	}
	p := &vrp.Problem{Distance: day.Distance, Vehicles: []vrp.VehicleType{{Capacity: day.Capacity, CostPerDistance: 1}}}
	for _, demand := range day.Demands {
		p.Stops = append(p.Stops, vrp.Stop{Demand: demand})
	}
	if v, err := Verify(t.Context(), p, bytes.NewReader(certificate), 1<<30, nil); err == nil || !strings.Contains(err.Error(), "pay more than it costs") {
		t.Errorf("it proves %+v: %v", v, err)
	}
}

// Each of these would wrap round: to routes that cost nothing, or to a way past a place of reloading that seems closed.
func TestAProblemWhoseSumsOverflowProvesNothing(t *testing.T) {
	for text, edit := range map[string]func(*vrp.Problem){
		"plan\nroute 0 1 2\nroute 0 3\n": func(p *vrp.Problem) {
			p.Distance, p.Vehicles[0].CostPerDistance = vrp.MatrixFunc[vrp.Distance](func(int, int) vrp.Distance { return 1 << 30 }), 1<<40
		},
		"": func(p *vrp.Problem) {
			p.Distance.(vrp.Table[vrp.Distance])[0][1], p.Vehicles[0].CostPerDistance, p.Locked = 1<<40, 1<<40, []vrp.Route{{Stops: []int{1}}}
		},
		"claim 3 99 0\nleaf 0\n": func(p *vrp.Problem) {
			p.Places, p.Vehicles[0].Provisions = []vrp.Place{{}}, &vrp.Provisions{Reloads: []int{1}}
			p.Distance = vrp.MatrixFunc[vrp.Distance](func(from, to int) vrp.Distance { return 1 + vrp.Distance(max(from, to)/4)<<62 })
			p.MaxRoutes = 1
		},
	} {
		p := triangle()
		edit(p)
		if v, err := Verify(t.Context(), p, packed("milkrun-proof 1 "+Hash(p)+"\n"+text), 1<<20, nil); err == nil {
			t.Errorf("%q proves %+v", text, v)
		}
	}
}

// A leaf with no prices leaves the checker to try every plan, of which there are far too many.
func TestAnEndlessCheckEndsWithItsTimeOrItsMemory(t *testing.T) {
	p := testkit.Day(1, 60, 0)
	text := "milkrun-proof 1 " + Hash(p) + "\nclaim 3 100000000 0\nleaf 0\n"
	if _, err := Verify(t.Context(), p, packed(text), 32<<20, nil); !errors.Is(err, ErrTooLarge) {
		t.Error(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	_, err := Verify(ctx, p, packed(text), 1<<40, func(done, all int) {
		if done == all-1 {
			stop()
		}
	})
	if stop(); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// With no prices the checker is a slow solver of its own, which must agree with brute force from both sides.
func TestABareLeafProvesTheOptimumOfTheRelaxationAndNoMore(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Seeds(600) {
		may := []testkit.Features{testkit.WholeDay, testkit.WholeDay, testkit.Windows | testkit.DurationLimit | rules.FreeStart | rules.OwnEnds}[seed%3]
		p := testkit.Random(seed, 2+int(seed%4), may)
		if seed%9 == 0 {
			p.Locked = []vrp.Route{{Stops: []int{2}}}
		}
		for i := range p.Stops {
			if p.FewestRoutes = false; p.Stops[i].Presence == vrp.Preferred {
				p.Stops[i].Presence = vrp.Priced
			}
		}
		loose := Relax(p)
		_, whole, feasible := testkit.BruteForce(p)
		_, least, relaxable := testkit.BruteForce(loose.Problem)
		if feasible && (!relaxable || least+loose.Cost > whole) || loose.Ignored == nil && (feasible != relaxable || feasible && least+loose.Cost != whole) {
			t.Fatalf("seed %d: the optimum is %d, and without %v it is %d + %d", seed, whole, loose.Ignored, least, loose.Cost)
		}
		claim := func(bound vrp.Cost) (Verdict, error) {
			text := "milkrun-proof 1 " + Hash(p) + "\n" + string(line("claim", StageCost, int64(bound), int64(seed%2))) + anyHints(p, seed) + "leaf 0\n"
			return Verify(t.Context(), p, packed(text), 1<<28, nil)
		}
		if v, err := claim(min(least, 1<<50)); least > 0 && (err != nil || v.Infeasible == relaxable) {
			t.Fatalf("seed %d: the bound %d gives %+v: %v", seed, least, v, err)
		}
		if _, err := claim(min(least, 1<<50) + 1); relaxable && err == nil {
			t.Fatalf("seed %d: a bound above %d passes", seed, least)
		}
	}
}

// anyHints returns hints at random, and the lemmas that narrow the networks by them.
func anyHints(p *vrp.Problem, seed uint64) (text string) {
	random := rand.New(rand.NewPCG(seed, 1))
	some := func(word string, subject, low, end, least int) string {
		numbers := []int64{int64(subject)}
		for _, k := range random.Perm(end - low)[:max(random.IntN(end-low+1), least)] {
			numbers = append(numbers, int64(low+k))
		}
		return string(line(word, numbers...))
	}
	for range seed % 5 / 2 {
		for j := 1; j < len(p.Stops); j++ {
			text += some("near", j, 1, len(p.Stops), 0)
		}
		for k := range p.Vehicles {
			text += some("track", k, 0, resources, []int{1, resources}[random.IntN(2)])
		}
		text += "narrow 0\n"
	}
	return text
}

func FuzzNoTextProvesTooMuch(f *testing.F) {
	problems := []*vrp.Problem{triangle()}
	for seed := range uint64(63) {
		problems = append(problems, testkit.Random(seed, 3, testkit.WholeDay))
	}
	for _, which := range []uint8{0, 1, 2, 3} {
		f.Add(which, sample[strings.Index(sample, "plan"):])
		f.Add(which, "claim 3 44 0\nedge 1 2\nset 1 2 3\nfleet 2\nvisits 1 1\nbranch 7 0\nlist 3 8 9\nleaf 0\nbranch 0 2\nleaf 1 9 3\nleaf 0\n")
		f.Add(which, "plan\nroute 0 1 2\nroute 0 3\nclaim 2 1 0\nleaf 0\nclaim 3 40 1\ncut 0 3 3 1 2 3 2 2 2 1 2 2 3\ntrack 0 4 1\nleaf 2 1 48 7 -1\n")
		f.Add(which, "plan\nroute 0 1 -1 2 3\nclaim 0 1 0\ntrack 0 1 5 6\nnarrow 0\nleaf 0\n")
	}
	f.Fuzz(func(t *testing.T, which uint8, body string) {
		p := problems[int(which)%len(problems)]
		for _, file := range []*bytes.Buffer{packed("milkrun-proof 1 " + Hash(p) + "\n" + body), bytes.NewBufferString(body)} {
			v, err := Verify(t.Context(), p, file, 1<<20, nil)
			if err != nil {
				continue
			}
			best, cost, feasible := testkit.BruteForce(p)
			lower := v.Plan != nil && vrp.Check(p, *v.Plan).Rank != vrp.Check(p, best).Rank
			if v.Plan != nil && !feasible || feasible && (v.Infeasible || lower && !v.RankOpen || !lower && v.Bound > cost) {
				t.Errorf("the optimum is %d, and it proves %+v", cost, v)
			}
		}
	})
}

func TestTheHashTellsProblemsApart(t *testing.T) {
	seen := map[string]bool{}
	for k, edit := range []func(*vrp.Problem){
		func(*vrp.Problem) {},
		func(p *vrp.Problem) { p.Stops[1].Allowed = []int{} },
		func(p *vrp.Problem) { p.Stops[1].Allowed = []int{0} },
		func(p *vrp.Problem) { p.Stops[1].Window = &vrp.Window{} },
		func(p *vrp.Problem) { p.Distance.(vrp.Table[vrp.Distance])[3][2]++ },
		func(p *vrp.Problem) { p.Vehicles[0].Distance = p.Distance },
		func(p *vrp.Problem) { p.Time = vrp.MatrixFunc[vrp.Duration](func(int, int) vrp.Duration { return 1 }) },
		func(p *vrp.Problem) { p.Time = vrp.MatrixFunc[vrp.Duration](func(int, int) vrp.Duration { return 2 }) },
		func(p *vrp.Problem) { p.Vehicles[0].Provisions = &vrp.Provisions{Reloads: []int{0}} },
		func(p *vrp.Problem) { p.NoSingleStop = true },
	} {
		p := triangle()
		if edit(p); seen[Hash(p)] {
			t.Errorf("change %d leaves the hash as another has it", k)
		}
		seen[Hash(p)] = true
	}
}

// Relax copies only the fields that it knows, which is right for any that takes plans away. One that allows more needs work there.
func TestRelaxHasBeenToldOfEveryField(t *testing.T) {
	for kind, fields := range map[reflect.Type]int{
		reflect.TypeFor[vrp.Problem](): 18, reflect.TypeFor[vrp.Stop](): 13, reflect.TypeFor[vrp.VehicleType](): 16,
		reflect.TypeFor[vrp.Provisions](): 3, reflect.TypeFor[vrp.Place](): 3, reflect.TypeFor[vrp.Route](): 3,
	} {
		if kind.NumField() != fields {
			t.Errorf("%v has %d fields, and Relax was written for %d", kind, kind.NumField(), fields)
		}
	}
}

func TestTheCheckerStandsAloneAndHasNoFloatingPoint(t *testing.T) {
	self, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range self.Imports {
		if path == "math" || path == "unsafe" || path != "milkrun/solver/vrp" && (strings.Contains(path, ".") || strings.HasPrefix(path, "milkrun")) {
			t.Errorf("it imports %s", path)
		}
	}
	for _, name := range self.GoFiles {
		if source, err := os.ReadFile(name); err != nil || regexp.MustCompile(`float\d|\d\.\d|\b\d+e\d`).Match(source) {
			t.Errorf("%s has floating point, or cannot be read: %v", name, err)
		}
	}
}
