package verdict

import (
	"fmt"
	"strings"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver"
)

// Status gives the proof status in a few words, such as "Proved optimal" or "Within 1.2% of optimal".
func Status(r *scenario.Result) string {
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
	case r.Carried && r.Status == solver.Unknown:
		return "Breaks a rule since your changes"
	case r.Carried:
		return "Checked after your changes"
	case r.Status == solver.Unknown:
		return "Edited by hand, breaks a rule"
	case r.Edited && bounded && !r.RankOpen:
		return "Edited by hand, within " + gapText(gap) + " of optimal" + locks
	case r.Edited:
		return "Edited by hand"
	case r.RankOpen && r.Rank.Stops > 0:
		return "Best found so far"
	case r.RankOpen && r.Rank.Routes > 0:
		return "Plan found, fewer vehicles may do"
	case bounded:
		return "Within " + gapText(gap) + " of optimal" + locks
	}
	return "Plan found, not proved optimal"
}

func gapText(gap float64) string { return words.Percent(max(gap, 1e-4)) }

// Headline is the verdict with the cost, if there is a plan: "Proved optimal · 375".
func Headline(r *scenario.Result, u words.Units) string {
	if r.Plan == nil {
		return Status(r)
	}
	return Status(r) + " · " + u.Cost(r.Cost)
}

// Detail gives the routes, the time and the prover: "4 routes · 0.1 s · proof: Capacity cuts".
func Detail(r *scenario.Result) string {
	var parts []string
	if r.Plan != nil {
		parts = append(parts, words.Plural(len(r.Plan.Routes), "route"))
	}
	if !r.Edited {
		parts = append(parts, words.Elapsed(r.Seconds))
	}
	if info, ok := r.ProvedBy.Info(); ok && r.ProvedBy != "" && r.ProvedBy != solver.Auto {
		switch {
		case r.Status == solver.Optimal || r.Status == solver.Infeasible:
			parts = append(parts, "proof: "+info.Title)
		case r.HasBound:
			parts = append(parts, "bound: "+info.Title)
		}
	}
	if r.Checked != nil && r.Checked.Whole {
		parts = append(parts, "checked")
	}
	return strings.Join(parts, " · ")
}

// Explanation says in a sentence or two what has and has not been proved.
func Explanation(r *scenario.Result, u words.Units) string {
	return strings.TrimSpace(explanation(r, u) + " " + Checked(r, u))
}

func explanation(r *scenario.Result, u words.Units) string {
	plans := "no plan"
	if r.GivenLocks() {
		plans = "no plan that keeps the locks"
	}
	ranking, ranked := "", plans
	if outranks := outranking(r); outranks != "" && r.RankOpen {
		ranking, ranked = fmt.Sprintf(" It is not proved that %s %s.", plans, outranks), plans+" that does as well"
	} else if outranks != "" {
		ranked = fmt.Sprintf("%s %s, and that none that does as well", plans, outranks)
	}
	switch {
	case r.Status == solver.Infeasible:
		return r.Reason
	case r.Status == solver.Optimal:
		return fmt.Sprintf("It is proved that %s %s than %s.", ranked, lessVerb(u), u.Cost(r.Cost))
	case r.Plan == nil && r.HasBound:
		return fmt.Sprintf("The search has neither a plan nor a proof that there is none. It is proved that %s %s than %s.",
			plans, lessVerb(u), u.Cost(r.Bound))
	case r.Plan == nil:
		return "The search has neither a plan nor a proof that there is none."
	case r.Carried && r.Status == solver.Unknown:
		return "These routes were planned before the last changes, and cannot serve the day as they are."
	case r.Status == solver.Unknown:
		return "This plan was edited by hand and breaks a rule, so it cannot be driven as it is."
	case r.HasBound && r.Bound == r.Cost:
		return fmt.Sprintf("This plan keeps every rule.%s It is proved that %s %s.", ranking, ranked, lessVerb(u))
	case r.HasBound:
		gap, _ := r.Gap()
		return fmt.Sprintf("This plan keeps every rule.%s It is proved that %s %s than %s, so a better one could save at most %s (%s).",
			ranking, ranked, lessVerb(u), u.Cost(r.Bound), u.Cost(r.Cost-r.Bound), gapText(gap))
	}
	return "This plan keeps every rule. Nothing has been proved about how much a better one could save."
}

// outranking says what a plan of a better rank would do, or is empty if there can be none.
func outranking(r *scenario.Result) string {
	var ways []string
	rank := r.Rank
	switch {
	case rank.Priority > 0:
		ways = append(ways, "serves more priority, or as much and more stops")
	case rank.Stops > 0:
		ways = append(ways, "serves more stops"+words.If(r.ByPriority, " without dropping one that has a priority"))
	}
	if rank.Routes > 1 {
		ways = append(ways, words.If(rank.Stops > 0, "serves these with")+words.If(rank.Stops == 0, "needs")+" fewer vehicles")
	}
	return words.List(ways, "or")
}

func lessVerb(u words.Units) string {
	if u.Priced {
		return "costs less"
	}
	return "is shorter"
}

// Totals gives the figures of a route, or of a whole plan, that the scenario has a use for: "45.20 km · 3 h 05 min ·
// 20 min waiting".
func Totals(s *scenario.Scenario, distance, duration, waiting float64) []string {
	u := s.Units()
	parts := []string{words.If(u.Length == "", "distance ") + u.Distance(distance)}
	if s.Clock || s.Timed() {
		parts = append(parts, words.If(!u.Minutes, "time ")+u.Duration(duration))
	}
	if waiting > 0 {
		parts = append(parts, u.Duration(waiting)+" waiting")
	}
	return parts
}
