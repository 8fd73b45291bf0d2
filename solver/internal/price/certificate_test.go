package price

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/proof"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// certifiable has the rules with which a problem is its own relaxation, or nearly always.
const certifiable = model.Classic | model.Shifts | model.DrivingLimit | model.OwnEnds | model.OwnRoads | model.Loading |
	model.PricedStops | model.TimeCosts | model.StopLimits

// check verifies the records of a claim, with the hash made to match.
func check(t *testing.T, p *vrp.Problem, records []proof.Record) (proof.Verdict, error) {
	var file bytes.Buffer
	if err := (&proof.Certificate{Problem: proof.Hash(p), Records: records}).Write(&file); err != nil {
		t.Fatal(err)
	}
	return proof.Verify(t.Context(), p, &file, 1<<30, nil)
}

// transcribed runs a search on one core, and returns the claim that it would write.
func transcribed(ctx context.Context, in *model.Day, board *model.Board, opts Options) ([]proof.Record, error) {
	opts.Cores, opts.MemoryLimit, opts.Transcript = model.NewCores(1), 1<<30, &Transcript{}
	err := Solve(ctx, in, board, opts)
	records, _, _ := opts.Transcript.Claim(proof.StageCost, model.Unlimited)
	return records, err
}

// certified is a method whose every bound and verdict must be borne out by its certificate.
func certified(t *testing.T, opts Options) testkit.DayMethod {
	return func(ctx context.Context, in *model.Day, board *model.Board) error {
		records, err := transcribed(ctx, in, board, opts)
		if proof.Relax(in.Problem).Ignored != nil {
			return err
		}
		verdict, refusal := check(t, in.Problem, records)
		if state := board.State(); refusal != nil || int64(verdict.Bound) < state.Bound || verdict.Infeasible != (state.Conflict != nil) {
			t.Fatalf("the search gave bound %d and conflict %v, and its certificate %+v: %v", state.Bound, state.Conflict, verdict, refusal)
		}
		return err
	}
}

func TestEveryPathWritesACertificateThatVerifies(t *testing.T) {
	for path, opts := range paths {
		t.Run(path, func(t *testing.T) { testkit.EqualsBruteForce(t, 70, certifiable, certified(t, opts)) })
	}
}

func TestEveryTrialWritesACertificateThatVerifies(t *testing.T) {
	for _, may := range []testkit.Features{testkit.Everything, certifiable} {
		testkit.Trials(t, testkit.Seeds(8), 28, may, planner, func(t *testing.T, trial testkit.Trial) {
			random := rand.New(rand.NewPCG(uint64(trial.Cost), 2))
			for _, force := range []forced{{}, tossed(random)} {
				trial.RunDay(t, func(ctx context.Context, in *model.Day, board *model.Board) error {
					ctx, stop := context.WithCancel(ctx)
					defer stop()
					steps := 400
					force.trace = func(w *worker) {
						if steps--; steps < 0 || w.spent() > 150*millisecond {
							stop()
						}
					}
					return certified(t, Options{forced: force})(ctx, in, board)
				})
			}
		})
	}
}

// proofs calls test with the optimal plans of some days, and with claims about them that have cuts or branches.
func proofs(t *testing.T, test func(p *vrp.Problem, best vrp.Plan, records []proof.Record)) {
	for seed := range uint64(12) {
		p := testkit.Day(seed, 14, testkit.Asymmetry|testkit.Windows)
		opts := []Options{{}, {forced: forced{off: enumeration}}, {Textbook: true}}[seed%3]
		var records []proof.Record
		got := testkit.Run(t, p, func(ctx context.Context, in *model.Day, board *model.Board) (err error) {
			records, err = transcribed(ctx, in, board, opts)
			return err
		})
		if verdict, err := check(t, p, records); err != nil || int64(verdict.Bound) != got.Cost {
			t.Fatalf("seed %d: %+v, %v", seed, verdict, err)
		}
		test(p, *got.Plan, records)
	}
}

// Each forgery takes a record and the one after it, and returns what to put in their place, or nil if it does not apply.
var forgeries = map[string]func(r, next proof.Record) []proof.Record{
	"a dropped leaf": func(r, next proof.Record) []proof.Record { return only(r.Word == "leaf", next) },
	"a dropped side": func(r, next proof.Record) []proof.Record { return only(r.Word == "branch", next) },
	"an early leaf": func(r, next proof.Record) []proof.Record {
		return only(r.Word == "narrow" || r.Word == "list", proof.Record{Word: "leaf", Numbers: r.Numbers}, next)
	},
	"a moved branch": func(r, next proof.Record) []proof.Record {
		return edited(r.Word == "branch", r, next, func(n []int64) { n[1]++ })
	},
	"a raised price": func(r, next proof.Record) []proof.Record {
		return edited(r.Word == "leaf" && len(r.Numbers) > 4, r, next, func(n []int64) { n[4] += 2 << n[0] })
	},
	"a strengthened cut": func(r, next proof.Record) []proof.Record {
		return edited(r.Word == "cut", r, next, func(n []int64) { n[1] += n[2] })
	},
	"a cut with a head start": func(r, next proof.Record) []proof.Record {
		return edited(r.Word == "cut", r, next, func(n []int64) { n[0] = 1 })
	},
	"a larger set": func(r, next proof.Record) []proof.Record {
		return only(r.Word == "set", proof.Record{Word: "set", Numbers: []int64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}}, next)
	},
}

func only(applies bool, records ...proof.Record) []proof.Record {
	if !applies {
		return nil
	}
	return records
}

func edited(applies bool, r, next proof.Record, edit func([]int64)) []proof.Record {
	if r.Numbers = slices.Clone(r.Numbers); applies {
		edit(r.Numbers)
	}
	return only(applies, r, next)
}

func TestNoForgeryLetsABoundAboveTheOptimumThrough(t *testing.T) {
	tried := map[string]int{}
	proofs(t, func(p *vrp.Problem, _ vrp.Plan, records []proof.Record) {
		records[0].Numbers[1]++
		if _, err := check(t, p, records); err == nil {
			t.Error("a raised bound passes")
		}
		for name, forge := range forgeries {
			for at, left := 0, 4; at+1 < len(records) && left > 0; at++ {
				if forged := forge(records[at], records[at+1]); forged != nil {
					tried[name], left = tried[name]+1, left-1
					if _, err := check(t, p, slices.Concat(records[:at], forged, records[at+2:])); err == nil {
						t.Errorf("%s passes", name)
					}
				}
			}
		}
	})
	if len(tried) < len(forgeries) {
		t.Errorf("only these were tried: %v", tried)
	}
}

func TestAChangedProblemIsRefusedThoughItsHashIsMended(t *testing.T) {
	proofs(t, func(p *vrp.Problem, best vrp.Plan, records []proof.Record) {
		for from, to := range (&route{path: best.Routes[0].Stops}).legs {
			if legs := p.Distance.(vrp.Table[vrp.Distance]); legs[from][to] > 0 {
				legs[from][to]--
				if _, err := check(t, p, records); err == nil {
					t.Errorf("it passes with a shorter leg from %d to %d", from, to)
				}
				legs[from][to]++
			}
		}
	})
}

func TestASearchThatEliminatesAnArcTooManyIsFoundOut(t *testing.T) {
	fooled := 0
	proofs(t, func(p *vrp.Problem, best vrp.Plan, honest []proof.Record) {
		first := best.Routes[0].Stops[0]
		var records []proof.Record
		var bound int64
		testkit.Run(t, p, func(ctx context.Context, in *model.Day, _ *model.Board) (err error) {
			p := newProblem(in, model.NewBoard(p), Options{Cores: model.NewCores(1), MemoryLimit: 1 << 30, Transcript: &Transcript{}})
			root, search := p.root(), &tree{problem: p}
			root.minute = p.Transcript.begin(p, false)
			for _, into := range root.nets[0].into {
				into[first] = slices.DeleteFunc(into[first], func(a arc) bool { return a.from == 0 })
				into[0] = slices.DeleteFunc(into[0], func(a arc) bool { return a.from == first })
			}
			err = search.search(ctx, root)
			records, bound, _ = p.Transcript.Claim(proof.StageCost, model.Unlimited)
			return err
		})
		if bound > honest[0].Numbers[1] {
			fooled++
			if _, err := check(t, p, records); err == nil {
				t.Errorf("the bound %d passes, above the optimum %d", bound, honest[0].Numbers[1])
			}
		}
	})
	if fooled < 4 {
		t.Errorf("only %d searches went wrong", fooled)
	}
}
