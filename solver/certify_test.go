package solver_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"testing"

	"milkrun/solver"
	"milkrun/solver/internal/model"
	"milkrun/solver/internal/testkit"
	"milkrun/solver/vrp"
)

// certified has the rules of which a certificate makes full use.
const certified = model.Classic | model.Shifts | model.DrivingLimit | model.OwnEnds | model.OwnRoads | model.Loading |
	model.PricedStops | model.PreferredStops | model.FewestRoutes | model.FreeStart

// certify solves a problem with a certificate, which must prove what it claims.
func certify(t *testing.T, ctx context.Context, p *vrp.Problem, options solver.Options) (solver.Result, solver.Claim) {
	t.Helper()
	var certificate bytes.Buffer
	result, claim, err := solver.Certify(ctx, p, options, &certificate)
	if err != nil {
		t.Fatal(err)
	}
	proved, err := solver.Verify(t.Context(), p, &certificate, solver.Options{}, nil)
	if claim.Plan != nil && proved.Plan != nil && len(claim.Plan.Routes)+len(proved.Plan.Routes) == 0 {
		claim.Plan = proved.Plan
	}
	if err != nil || !reflect.DeepEqual(proved, claim) {
		t.Fatalf("it claims %+v, and proves %+v: %v", claim, proved, err)
	}
	return result, proved
}

func TestACertificateProvesWhatBruteForceFindsOrWhatItsRelaxationGives(t *testing.T) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("on seed %d", seed)
		}
	}()
	for seed = range testkit.Seeds(450) {
		p := testkit.Small(seed/3, []testkit.Features{testkit.Everything, certified, testkit.WholeDay}[seed%3])
		if plan, _, _ := testkit.BruteForce(p); seed%7 == 0 && len(plan.Routes) > 0 {
			p.Locked = plan.Routes[:1]
		} else if seed%23 == 0 && p.Customers() > 1 {
			p.Locked = []vrp.Route{{Stops: []int{2, 1}}}
		}
		_, cost, feasible := testkit.BruteForce(p)
		_, proved := certify(t, t.Context(), p, solver.Options{Threads: 1})
		switch {
		case feasible && (proved.Infeasible || proved.Cost != cost || proved.Bound > cost):
			t.Fatalf("the optimum is %d, but it proves %+v", cost, proved)
		case proved.Ignored == nil && (proved.Optimal() != feasible || proved.Infeasible == feasible):
			t.Fatalf("feasible: %v; it proves only %+v", feasible, proved)
		case proved.Ignored != nil && seed%3 < 2:
			t.Fatalf("it ignores %v", proved.Ignored)
		}
	}
}

func TestASearchThatIsStoppedCertifiesItsBound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, proved := certify(t, ctx, testkit.Day(3, 70, 0), solver.Options{Threads: 1, Progress: func(e solver.Event) {
		if e.HasBound && e.Plan != nil {
			stop()
		}
	}})
	if result.Status != solver.Feasible || proved.Optimal() || proved.Bound < result.Bound {
		t.Errorf("the search gave %+v, and the certificate %+v", result, proved)
	}
}

func TestAMethodThatCannotBeCertifiedSaysSoBeforeItStarts(t *testing.T) {
	for _, options := range []solver.Options{{Method: solver.Cuts}, {Method: solver.Heuristic}, {Method: solver.BCP, Relax: true}} {
		var certificate bytes.Buffer
		options.Progress = func(solver.Event) { t.Error("it started") }
		var input *solver.InputError
		if _, _, err := solver.Certify(t.Context(), testkit.Day(1, 10, 0), options, &certificate); !errors.As(err, &input) || certificate.Len() > 0 {
			t.Errorf("%s: %v", options.Method, err)
		}
	}
}
