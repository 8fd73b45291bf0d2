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

// certifyBest wants a certificate of the best answer, or if it ignores a rule, of no more than that.
func certifyBest(t *testing.T, p *vrp.Problem, options solver.Options, best answer) solver.Claim {
	t.Helper()
	_, proved := certify(t, t.Context(), p, options)
	switch feasible := best.cost != impossible; {
	case feasible && (proved.Infeasible || proved.Cost != best.cost || proved.Bound > best.cost):
		t.Errorf("the optimum is %d, but the certificate proves %+v", best.cost, proved)
	case proved.Ignored == nil && (proved.Optimal() != feasible || proved.Infeasible == feasible):
		t.Errorf("feasible: %v; the certificate proves only %+v", feasible, proved)
	}
	return proved
}

func TestACertificateMakesFullUseOfTheRulesThatItCovers(t *testing.T) {
	for seed := range testkit.Seeds(60) {
		p := testkit.Small(seed, certified)
		if proved := certifyBest(t, p, solver.Options{Threads: 1}, bruteForce(p)); t.Failed() || proved.Ignored != nil {
			t.Fatalf("on seed %d, which ignores %v", seed, proved.Ignored)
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
