package scenario

import (
	"fmt"
	"strings"

	"milkrun/solver"
)

// Verdict gives the proof status in a few words, such as "Proved optimal" or "Within 1.2% of optimal".
func (r *Result) Verdict() string {
	locks := ""
	if r.GivenLocks() {
		locks = " given the locks"
	}
	gap, bounded := r.Gap()
	switch {
	case r.Status == solver.Optimal:
		return "Proved optimal" + locks
	case r.Status == solver.Infeasible:
		return "Proved impossible" + locks
	case r.Plan == nil:
		return "No plan found yet"
	case r.Status == solver.Unknown:
		return "Edited by hand, breaks a rule"
	case r.Edited && bounded:
		return "Edited by hand, within " + gapText(gap) + " of optimal" + locks
	case r.Edited:
		return "Edited by hand"
	case bounded:
		return "Within " + gapText(gap) + " of optimal" + locks
	}
	return "Plan found, not proved optimal"
}

func gapText(gap float64) string { return Percent(max(gap, 1e-4)) }

// Headline is the verdict with the cost, if there is a plan: "Proved optimal · 375".
func (r *Result) Headline(u Units) string {
	if r.Plan == nil {
		return r.Verdict()
	}
	return r.Verdict() + " · " + u.Cost(r.Cost)
}

// Detail gives the routes, the time and the prover: "4 routes · 0.1 s · proof: Capacity cuts".
func (r *Result) Detail() string {
	var parts []string
	if r.Plan != nil {
		parts = append(parts, Plural(len(r.Plan.Routes), "route"))
	}
	if !r.Edited {
		parts = append(parts, Elapsed(r.Seconds))
	}
	if info, ok := r.ProvedBy.Info(); ok && r.ProvedBy != "" && r.ProvedBy != solver.Auto {
		switch {
		case r.Status == solver.Optimal || r.Status == solver.Infeasible:
			parts = append(parts, "proof: "+info.Title)
		case r.HasBound:
			parts = append(parts, "bound: "+info.Title)
		}
	}
	return strings.Join(parts, " · ")
}

// Explanation says in a sentence or two what has and has not been proved.
func (r *Result) Explanation(u Units) string {
	plans := "no plan"
	if r.GivenLocks() {
		plans = "no plan that keeps the locks"
	}
	switch {
	case r.Status == solver.Infeasible:
		return r.Reason
	case r.Status == solver.Optimal:
		return fmt.Sprintf("It is proved that %s %s than %s.", plans, u.lessVerb(), u.Cost(r.Cost))
	case r.Plan == nil && r.HasBound:
		return fmt.Sprintf("The search has neither a plan nor a proof that there is none. It is proved that %s %s than %s.",
			plans, u.lessVerb(), u.Cost(r.Bound))
	case r.Plan == nil:
		return "The search has neither a plan nor a proof that there is none."
	case r.Status == solver.Unknown:
		return "This plan was edited by hand and breaks a rule, so it cannot be driven as it is."
	case r.HasBound:
		gap, _ := r.Gap()
		return fmt.Sprintf("This plan keeps every rule. It is proved that %s %s than %s, so a better one could save at most %s (%s).",
			plans, u.lessVerb(), u.Cost(r.Bound), u.Cost(r.Cost-r.Bound), gapText(gap))
	}
	return "This plan keeps every rule. Nothing has been proved about how much a better one could save."
}

func (u Units) lessVerb() string {
	if u.Priced {
		return "costs less"
	}
	return "is shorter"
}

// Summary gives the problem's size: "21 stops · demand 2,250".
func (s *Scenario) Summary() string {
	text := Plural(s.Customers(), "stop")
	if total := s.TotalDemand(); !total.IsZero() {
		text += " · demand " + group(total.String())
	}
	return text
}

// String describes the rule: "any number of vehicles", "at most 4 vehicles".
func (f Fleet) String() string {
	switch f.Rule {
	case AtMost:
		return "at most " + Plural(f.Size, "vehicle")
	case Exactly:
		return "exactly " + Plural(f.Size, "vehicle")
	}
	return "any number of vehicles"
}

// FleetSize describes how many vehicles there are. Without a rule over all types, that is what their counts allow.
func (s *Scenario) FleetSize() string {
	if s.Fleet.Rule != Free || !s.VehiclesUse(VehicleCount) {
		return s.Fleet.String()
	}
	counted := Fleet{Rule: AtMost}
	for _, v := range s.Vehicles {
		if !v.Count.Valid {
			return "a partly limited fleet"
		}
		counted.Size += int(v.Count.Decimal.IntPart())
	}
	return counted.String()
}
