package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/internal/price"
	"milkrun/solver/internal/proof"
	"milkrun/solver/vrp"
)

// Claim is what a certificate says: its Plan and Cost, if any; a Bound below which there is no plan of that rank; whether a better rank is
// left open (RankOpen); or that the problem is Infeasible. Ignored names the rules of which the proof makes no use.
type Claim = proof.Verdict

// Verify's error wraps one of these if a certificate needs more memory, or names another problem.
var ErrTooLargeToVerify, ErrOtherProblem = proof.ErrTooLarge, proof.ErrOtherProblem

// Verify checks a certificate against a problem in exact arithmetic, with code that shares nothing with any method and needs no
// HiGHS. Any error means that nothing is proved. Of the options it heeds TimeLimit and MemoryLimit. Progress may be nil.
func Verify(ctx context.Context, p *vrp.Problem, certificate io.Reader, options Options, progress func(done, all int)) (Claim, error) {
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	return proof.Verify(ctx, p, certificate, cmp.Or(options.MemoryLimit, DefaultMemoryLimit), progress)
}

// Certifiable returns nil if Certify takes the options, and else an InputError that says why not.
func (o Options) Certifiable() error {
	if method := cmp.Or(o.Method, Auto); method != Auto && method != BCP {
		return &InputError{fmt.Errorf("%s cannot write a certificate; use %s or %s", method, Auto, BCP)}
	} else if o.Relax {
		return &InputError{errors.New("an LP bound has no certificate; ask for one or the other")}
	}
	return nil
}

// Uncertified names the rules of a valid problem that a certificate can make no use of. Its bound still holds, but may fall short.
func Uncertified(p *vrp.Problem) []string { return proof.Relax(p).Ignored }

// Certify is Solve, and also writes a certificate for Verify, however the search ends. It returns what that claims, unchecked.
// The proof is by BCP. Where there are locked routes or Uncertified rules it is of a relaxation, beside the usual search.
func Certify(ctx context.Context, p *vrp.Problem, options Options, certificate io.Writer) (Result, Claim, error) {
	options, err := options.checked(p)
	if err = cmp.Or(err, options.Certifiable()); err != nil {
		return Result{Status: Unknown}, Claim{}, err
	}
	loose, recorded := proof.Relax(p), options
	recorded.Method, recorded.dossier = BCP, &dossier{}
	var result Result
	if len(loose.Ignored)+len(p.Locked) == 0 {
		result, err = Solve(ctx, p, recorded)
	} else {
		result, err = solveBeside(ctx, p, options, loose, recorded)
	}
	if errors.Is(err, model.ErrTooLarge) {
		err = &InputError{fmt.Errorf("a problem of %d stops is too large for a certificate within the memory limit", p.Customers())}
	}
	if err != nil {
		return result, Claim{}, err
	}
	written, claim := recorded.dossier.certificate(p, loose, result)
	return result, claim, written.Write(certificate)
}

// solveBeside searches a problem and its relaxation side by side. A relaxation that ignores rules may be far harder, and unable to
// prove as much anyway, so once the problem's own search has ended it gets only a few times as long.
func solveBeside(ctx context.Context, p *vrp.Problem, options Options, loose *proof.Relaxation, recorded Options) (Result, error) {
	const grace, times = 5 * time.Second, 3
	options.Threads, options.MemoryLimit = (min(options.Threads, runtime.GOMAXPROCS(0))+1)/2, options.MemoryLimit/2
	recorded.Threads, recorded.MemoryLimit, recorded.Start, recorded.Progress = options.Threads, options.MemoryLimit, nil, nil
	beside, stop := context.WithCancel(ctx)
	defer stop()
	ended := make(chan error, 1)
	go func() {
		_, err := Solve(beside, loose.Problem, recorded)
		ended <- err
	}()
	result, err := Solve(ctx, p, options)
	if err != nil {
		stop()
	} else if len(loose.Ignored) > 0 {
		defer time.AfterFunc(grace+times*result.Elapsed, stop).Stop()
	}
	return result, cmp.Or(err, <-ended)
}

// dossier holds the transcript of the latest search of each stage, with the rank for which it began.
type dossier struct {
	mu          sync.Mutex
	transcripts [costStage + 1]*price.Transcript
	ranks       [costStage + 1]vrp.Rank
}

// open returns a new transcript, or nil if there is no dossier.
func (d *dossier) open(st stage, best vrp.Rank) *price.Transcript {
	if d == nil {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.transcripts[st], d.ranks[st] = &price.Transcript{}, best
	return d.transcripts[st]
}

// certificate gathers the stages that were searched for the rank of the result's plan.
func (d *dossier) certificate(p *vrp.Problem, loose *proof.Relaxation, result Result) (*proof.Certificate, Claim) {
	d.mu.Lock()
	defer d.mu.Unlock()
	written := &proof.Certificate{Problem: proof.Hash(p), Records: planRecords(result.Plan)}
	claim := Claim{Plan: result.Plan, Cost: result.Cost, Bound: loose.Cost, Ignored: loose.Ignored}
	rank := result.Rank
	if p.FewestRoutes {
		rank.Routes -= len(p.Locked)
	}
	for st, transcript := range d.transcripts {
		st, value, suits := stage(st), model.Unlimited, true
		for earlier := range st {
			suits = suits && earlier.of(d.ranks[st]) == earlier.of(rank)
		}
		switch {
		case result.Plan == nil:
			suits = st == priorityStage || !model.RulesOf(loose.Problem).Has(model.Ranks)
		case st == costStage:
			value = int64(result.Cost - loose.Cost)
		default:
			value = int64(st.of(rank))
		}
		var records []proof.Record
		var bound int64
		var hopeless bool
		if transcript != nil && suits {
			records, bound, hopeless = transcript.Claim(int(st), value)
		}
		// Where no route may run, there is nothing to search.
		if idle := p.Customers() == 0 && result.Conflict != nil || p.FewestRoutes && result.Plan != nil && rank.Routes == 0; idle && st == costStage && value > 0 {
			bound, hopeless = max(int64(result.Cost-loose.Cost), 1), result.Plan == nil
			records = []proof.Record{{Word: "claim", Numbers: []int64{int64(st), bound, 0}}, {Word: "leaf", Numbers: []int64{0}}}
		}
		written.Records, claim.Infeasible = append(written.Records, records...), claim.Infeasible || hopeless && result.Plan == nil
		if st == costStage {
			claim.Bound += vrp.Cost(bound)
		} else if result.Plan != nil && bound < value {
			claim.RankOpen = true
		}
	}
	return written, claim
}

func planRecords(plan *vrp.Plan) []proof.Record {
	if plan == nil {
		return nil
	}
	records := []proof.Record{{Word: "plan"}}
	for _, route := range plan.Routes {
		numbers, reloads := []int64{int64(route.Vehicle)}, route.Reloads
		for at, i := range route.Stops {
			if len(reloads) > 0 && reloads[0].Before == at {
				numbers, reloads = append(numbers, int64(-1-reloads[0].Place)), reloads[1:]
			}
			numbers = append(numbers, int64(i))
		}
		records = append(records, proof.Record{Word: "route", Numbers: numbers})
	}
	return records
}
