package desk

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
	"milkrun/solver"
)

const checked = "This proof was checked independently"

func TestACheckedProofSaysSoUntilTheProblemChanges(t *testing.T) {
	r := newRig(t)
	r.Replace(scenariotest.Cross(), "")
	if r.Commands.CheckProof.Applies() {
		t.Error("there is no proof to check yet")
	}
	cost := r.solve("Solve").Cost
	result := r.solve("Check this proof")
	if result.Status != solver.Optimal || result.Cost != cost || !strings.Contains(verdict.Explanation(result, r.Now.Units()), checked) || !strings.Contains(r.told(), checked) {
		t.Fatalf("%+v; the desk says %q", result, r.told())
	}
	folder := t.TempDir()
	r.Notices.Shown[len(r.Notices.Shown)-1].Actions[0].Do()
	r.user.choose(filepath.Join(folder, "day.proof"))
	r.until("the certificate", func() bool { return strings.Contains(r.told(), "Wrote the certificate") })
	testkit.Must(t, files.Save(filepath.Join(folder, "day.milkrun"), r.Current()))
	saved, err := files.Open(filepath.Join(folder, "day.milkrun"))
	testkit.Must(t, err)
	certificate, err := os.Open(filepath.Join(folder, "day.proof"))
	testkit.Must(t, err)
	defer certificate.Close()
	if claim, err := solver.Verify(t.Context(), scenariotest.Compiled(t, saved).Problem, certificate, solver.Options{}, nil); !claim.Optimal() || !saved.Result.Checked.Whole {
		t.Errorf("once saved it proves %+v: %v", claim, err)
	}
	r.Set("Demand", func(s *scenario.Scenario) { s.Stops[1].Demand = scenariotest.Num("0") })
	if r.Now.Result.Checked != nil || r.Commands.CheckProof.Applies() {
		t.Errorf("after an edit: %+v", r.Now.Result)
	}
}

func TestACheckThatProvesLessThanTheSearchSaysWhy(t *testing.T) {
	r := newRig(t)
	r.Replace(scenariotest.Day(t), "")
	r.solve("Solve")
	result := r.solve("Check this proof")
	if text := verdict.Explanation(result, r.Now.Units()); result.Status != solver.Optimal || strings.Contains(text, checked) || !strings.Contains(text, "makes no use of") {
		t.Errorf("%s: %s", result.Status, text)
	}
}
