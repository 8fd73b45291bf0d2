package main

import (
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
)

func TestAnAnswerThatContradictsThePublishedValueIsCaught(t *testing.T) {
	proven, open := instance{value: 100, proven: true}, instance{value: 100}
	for name, c := range map[string]struct {
		answer
		in   instance
		want verdict
	}{
		"the optimum":          {answer{Status: "optimal", Cost: new(100.0), Bound: new(100.0)}, proven, ""},
		"an honest gap":        {answer{Status: "feasible", Cost: new(103.0), Bound: new(97.0)}, proven, ""},
		"a false proof":        {answer{Status: "optimal", Cost: new(101.0), Bound: new(101.0)}, proven, wrong},
		"an impossible plan":   {answer{Status: "feasible", Cost: new(99.0)}, proven, wrong},
		"a false impossible":   {answer{Status: "infeasible"}, proven, wrong},
		"a failure":            {answer{Status: "failed: crash"}, proven, wrong},
		"a new best":           {answer{Status: "optimal", Cost: new(99.0), Bound: new(99.0)}, open, differs},
		"a bound above a plan": {answer{Status: "unknown", Bound: new(101.0)}, open, differs},
	} {
		if got := c.fault(c.in); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAMixedFleetBecomesAScenario(t *testing.T) {
	s, err := readMixedFleet(" //a comment\r\n 1 2 999999.0 0.0 9 9\r\n 3 20 5.0 1.0\r\n 1 40 8.5 1.25\r\n 0 0\r\n 3 4 30\r\n")
	if err != nil {
		t.Fatal(err)
	}
	c, err := compile.New(s)
	if err != nil {
		t.Fatal(err)
	}
	if e := c.Evaluate(&scenario.Plan{Routes: []scenario.Route{{Stops: []string{"1"}}}}); !e.Feasible() || e.Cost != 8.5+1.25*10 {
		t.Errorf("got %+v", e)
	}
}

func TestTheThirtyOrdersFillTheFleetExactly(t *testing.T) {
	s := unpackable()
	for _, stop := range s.Stops[1:] {
		if demand := stop.Demand.IntPart(); demand < 550 || demand > 690 {
			t.Errorf("stop %s orders %d", stop.ID, demand)
		}
	}
	if s.Customers() != 30 || s.TotalDemand().IntPart() != 18_500 {
		t.Errorf("got %s", s.Summary())
	}
}

func TestPrizesWonAndExtraRoutesCountInTheGap(t *testing.T) {
	s, err := readOrienteering("n 4\r\nm 1\r\ntmax 8.0\r\n0 0 0\r\n3 0 10\r\n9 9 30\r\n3 4 0\r\n")
	if err != nil {
		t.Fatal(err)
	}
	c, err := compile.New(s)
	if err != nil {
		t.Fatal(err)
	}
	e := c.Evaluate(&scenario.Plan{Routes: []scenario.Route{{Stops: []string{"1"}}}})
	if gap := (answer{Cost: &e.Cost}).gap(instance{value: 20, collected: 20}); !e.Feasible() || gap != 0.5 {
		t.Errorf("gap %v for %+v", gap, e)
	}
	shorter, fewest := answer{Status: "feasible", Cost: new(90.0), Vehicles: 5}, instance{value: 100, routes: 4}
	if shorter.gap(fewest) != 0.25 || shorter.fault(fewest) != "" {
		t.Errorf("gap %v, and %q", shorter.gap(fewest), shorter.fault(fewest))
	}
}
