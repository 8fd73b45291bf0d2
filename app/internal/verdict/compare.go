package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Difference says what changed from one state of a scenario to another, and what that costs.
type Difference struct {
	// Verdict is a sentence on the cost.
	Verdict string
	// Figures compares the two plans, and is empty unless one of the states has a current plan.
	Figures []Figure
	// Changes lists the changes to the problem, in a phrase each.
	Changes []string
}

// Figure is one measure of two plans. A side without a plan is "–", and the change is then empty.
type Figure struct {
	Name, Before, After, Change string
}

// Compare returns the difference between two states, such as two snapshots.
func Compare(before, after *scenario.Scenario) Difference {
	d := Difference{Changes: slices.Concat(fleetChanges(before, after), stopChanges(before, after), otherChanges(before, after))}
	a, b := currentPlan(before), currentPlan(after)
	ua, ub := before.Units(), after.Units()
	figure := func(name string, value func(*compile.Evaluation) float64, text func(words.Units, float64) string) {
		f := Figure{name, "–", "–", ""}
		if a != nil {
			f.Before = text(ua, value(a))
		}
		if b != nil {
			f.After = text(ub, value(b))
		}
		if a != nil && b != nil && text(ua, 1) == text(ub, 1) {
			f.Change = signed(value(b)-value(a), func(v float64) string { return text(ub, v) })
		}
		d.Figures = append(d.Figures, f)
	}
	if a != nil || b != nil {
		if ua.Priced || ub.Priced {
			figure("Cost", func(e *compile.Evaluation) float64 { return e.Cost }, words.Units.Cost)
		}
		figure("Distance", func(e *compile.Evaluation) float64 { return e.Distance }, words.Units.Distance)
		figure("Routes", func(e *compile.Evaluation) float64 { return float64(e.Driven()) }, func(_ words.Units, v float64) string { return words.Exact(v) })
		if before.HasOptional() || after.HasOptional() {
			figure("Stops not served", func(e *compile.Evaluation) float64 { return float64(len(e.Dropped)) }, func(_ words.Units, v float64) string { return words.Exact(v) })
		}
		if ua.Minutes || before.Timed() || after.Timed() {
			figure("Time on the road", func(e *compile.Evaluation) float64 { return e.Duration }, words.Units.Duration)
		}
		figure("Load", func(e *compile.Evaluation) float64 { return e.Load }, func(u words.Units, v float64) string { return strings.TrimSpace(words.Fixed(v, 6) + " " + u.Goods) })
	}
	d.Verdict = costVerdict(before, after, a, b)
	return d
}

// currentPlan evaluates the result's plan, or returns nil if there is no current one.
func currentPlan(s *scenario.Scenario) *compile.Evaluation {
	c, err := compile.New(s)
	if err != nil || !s.Answers(s.Result) || s.Result.Plan == nil {
		return nil
	}
	return c.Evaluate(s.Result.Plan)
}

func signed(change float64, text func(float64) string) string {
	switch size := text(max(change, -change)); {
	case size == text(0):
		return "same"
	case change < 0:
		return "−" + size
	default:
		return "+" + size
	}
}

func costVerdict(before, after *scenario.Scenario, a, b *compile.Evaluation) string {
	for at, s := range []*scenario.Scenario{before, after} {
		side := [...]string{"first", "second"}[at]
		switch e := [...]*compile.Evaluation{a, b}[at]; {
		case e != nil && !e.Feasible():
			return "The " + side + " plan breaks a rule, so the costs cannot be compared."
		case e != nil:
		case s.Answers(s.Result) && s.Result.Reason != "":
			return "The " + side + " is impossible. " + s.Result.Reason
		default:
			return "The " + side + " has no current plan, so the costs cannot be compared."
		}
	}
	u := after.Units()
	if was := before.Units(); was.Priced != u.Priced || was.Length != u.Length {
		return "The two count their costs in different units."
	}
	change, verb := b.Cost-a.Cost, [2]string{"is %s longer", "is %s shorter"}
	if u.Priced {
		verb = [2]string{"costs %s more", "costs %s less"}
	}
	if change < 0 {
		change, verb[0] = -change, verb[1]
	}
	text := "The two cost the same"
	if change > 0 {
		amount := u.Cost(change)
		if a.Cost > 0 {
			amount += " (" + words.Percent(change/a.Cost) + ")"
		}
		text = "The second " + fmt.Sprintf(verb[0], amount)
	}
	if routes := b.Driven() - a.Driven(); routes != 0 {
		text += ", with " + words.MoreOrFewer(routes, "route")
	}
	if more := len(a.Dropped) - len(b.Dropped); more != 0 {
		text += ", and serves " + words.MoreOrFewer(more, "stop")
	}
	return text + "."
}

// changes gathers phrases such as "Capacity: 60 → 80".
type changes []string

func (c *changes) note(what, before, after string) {
	if before != after {
		*c = append(*c, fmt.Sprintf("%s: %s → %s", what, cmp.Or(before, "none"), cmp.Or(after, "none")))
	}
}

func fleetChanges(before, after *scenario.Scenario) (c changes) {
	c.note("Fleet", before.Fleet.String(), after.Fleet.String())
	single := len(before.Vehicles) == 1 && len(after.Vehicles) == 1
	for k, v := range after.Vehicles {
		old, of := before.VehicleIndex(v.Name), " of "+v.Name
		if single {
			old, of = 0, ""
		}
		if old < 0 {
			c = append(c, "Vehicle type added: "+v.Name)
			continue
		}
		for f := scenario.VehicleCapacity; f < scenario.VehicleFieldCount; f++ {
			c.note(after.VehicleTitle(f)+of, before.VehicleText(old, f), after.VehicleText(k, f))
		}
	}
	for _, v := range before.Vehicles {
		if !single && after.VehicleIndex(v.Name) < 0 {
			c = append(c, "Vehicle type removed: "+v.Name)
		}
	}
	return c
}

func stopChanges(before, after *scenario.Scenario) (c changes) {
	const spelledOut = 4
	was, is := before.Indices(), after.Indices()
	var added, removed, moved, skipped, back []int
	edited := map[scenario.Field][]int{}
	for i := range after.Stops {
		old, ok := was[after.Stops[i].ID]
		switch {
		case !ok:
			added = append(added, i)
			continue
		case before.Stops[old].Same(&after.Stops[i]):
			continue
		case before.Stops[old].Place != after.Stops[i].Place:
			moved = append(moved, i)
		}
		if out := after.Stops[i].Skip != ""; out && before.Stops[old].Skip == "" {
			skipped = append(skipped, i)
		} else if !out && before.Stops[old].Skip != "" {
			back = append(back, i)
		}
		for f := scenario.FieldDemand; f < scenario.FieldCount; f++ {
			if before.StopText(old, f) != after.StopText(i, f) {
				edited[f] = append(edited[f], i)
			}
		}
	}
	for i := range before.Stops {
		if _, ok := is[before.Stops[i].ID]; !ok {
			removed = append(removed, i)
		}
	}
	group := func(what string, s *scenario.Scenario, stops []int) {
		if stops != nil {
			c = append(c, what+s.MentionAll(stops))
		}
	}
	if before.Stops[0].ID != after.Stops[0].ID {
		c.note("Depot", before.Stops[0].Label(), after.Stops[0].Label())
	}
	group("Added: ", after, added)
	group("Removed: ", before, removed)
	group("Left out: ", after, skipped)
	group("Brought back: ", after, back)
	group("Moved: ", after, moved)
	for f := scenario.FieldDemand; f < scenario.FieldCount; f++ {
		title := strings.TrimSuffix(words.Sentence(f.Spec().Noun), ".")
		if len(edited[f]) > spelledOut {
			group(title+" changed at ", after, edited[f])
			continue
		}
		for _, i := range edited[f] {
			a, b := before.StopText(was[after.Stops[i].ID], f), after.StopText(i, f)
			a, b = cmp.Or(a, f.Spec().Blank), cmp.Or(b, f.Spec().Blank)
			c.note(title+" at "+after.Mention(i), a, b)
		}
	}
	return c
}

func otherChanges(before, after *scenario.Scenario) (c changes) {
	note := func(what string, text func(*scenario.Scenario) string) { c.note(what, text(before), text(after)) }
	note("Routes with one stop", func(s *scenario.Scenario) string {
		return map[bool]string{false: "allowed", true: "not allowed"}[s.NoSingleStop]
	})
	was, is := RulesOf(before), RulesOf(after)
	for _, rule := range was {
		if !slices.Contains(is, rule) {
			c = append(c, "No longer: "+rule)
		}
	}
	for _, rule := range is {
		if !slices.Contains(was, rule) {
			c = append(c, "Now: "+rule)
		}
	}
	note("Distances", func(s *scenario.Scenario) string { return cmp.Or(string(s.Travel.Metric), "straight") })
	note("Detour factor", func(s *scenario.Scenario) string {
		return words.If(s.Travel.Detour.Valid, s.Travel.Detour.Decimal.String())
	})
	note("Rounding", func(s *scenario.Scenario) string { return string(s.Travel.Rounding) })
	note("Speed", func(s *scenario.Scenario) string {
		speed, _ := s.Speed()
		return strings.TrimSpace(speed.String() + " " + s.Units().SpeedUnit())
	})
	if a, b := before.Travel, after.Travel; !a.Distances.Equal(b.Distances) || !a.Times.Equal(b.Times) {
		c = append(c, "A different matrix")
	}
	if a, b := before.Locks, after.Locks; !a.Within(b) || !b.Within(a) {
		c = append(c, fmt.Sprintf("Locks: %s → %s", a, b))
	}
	return c
}
