package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"milkrun/app/internal/testkit"
	"milkrun/solver"
)

type verified struct {
	Valid          bool
	Status, Reason string
	Cost, Bound    *float64
}

func verify(t *testing.T, status int, line string) (v verified) {
	t.Helper()
	testkit.Must(t, json.Unmarshal([]byte(run(t, status, "verify --json "+line).stdout), &v))
	return v
}

func proofDesk(t *testing.T) {
	if _, err := solver.EngineVersion(); err != nil {
		t.Skip("HiGHS is needed: ", err)
	}
	desk(t)
}

func TestACertificateVerifiesOnlyWholeAndForItsOwnProblem(t *testing.T) {
	proofDesk(t)
	run(t, 0, "solve cross.vrp --certificate cross.proof -o cross.milkrun")
	for _, file := range []string{"cross.vrp", "cross.milkrun"} {
		if v := verify(t, 0, file+" cross.proof"); !v.Valid || v.Status != "optimal" || *v.Cost != 24 || *v.Bound != 24 {
			t.Errorf("%s: %+v", file, v)
		}
	}
	if out := run(t, 0, "verify cross.vrp cross.proof").stdout; !strings.HasPrefix(out, "The certificate is valid · Proved optimal · 24\n") {
		t.Error(out)
	}
	whole, err := os.ReadFile("cross.proof")
	testkit.Must(t, err)
	testkit.Put(t, "cut.proof", string(whole[:len(whole)-5]))
	for line, reason := range map[string]string{
		"cross.vrp cross.proof --capacity 3": "another problem", "cross.vrp cut.proof": "damaged", "cross.vrp cross.csv": "not a Milkrun certificate",
	} {
		if v := verify(t, 3, line); v.Valid || v.Cost != nil || v.Bound != nil || !strings.Contains(v.Reason, reason) {
			t.Errorf("%s: %+v", line, v)
		}
	}
	run(t, 2, "verify cross.vrp absent.proof")
}

func TestAnImpossibleDayAndAStoppedSearchAreCertifiedToo(t *testing.T) {
	proofDesk(t)
	if out := run(t, 3, "solve cross.vrp --vehicles 1 --certificate none.proof --explain 20s").stdout; !strings.Contains(out, "The fleet is 2 short") {
		t.Error(out)
	}
	if v := verify(t, 0, "cross.vrp none.proof --vehicles 1"); v.Status != "infeasible" {
		t.Errorf("%+v", v)
	}
	var solved result
	testkit.Must(t, json.Unmarshal([]byte(run(t, 0, "solve city.csv --capacity 40 -t 3s --certificate city.proof --json").stdout), &solved))
	if v := verify(t, 0, "city.csv city.proof --capacity 40"); *v.Cost != *solved.Cost || solved.Bound != nil && *v.Bound < *solved.Bound {
		t.Errorf("%+v after %+v", v, solved)
	}
}

func TestACertificateThatCannotBeHadIsRefusedBeforeTheSearch(t *testing.T) {
	desk(t)
	for flags, reason := range map[string]string{
		"-m cuts --certificate a.proof": "cuts cannot write a certificate", "--certificate cross.vrp": "it is being read",
		"--certificate no/a.proof": "no folder", "--certificate a.json -o a.json": "named twice", "--certificate a.milkrun": "not a scenario",
	} {
		if out := run(t, 2, "solve cross.vrp "+flags); !strings.Contains(out.stderr, reason) || out.stdout != "" {
			t.Errorf("%s: %+v", flags, out)
		}
	}
}
