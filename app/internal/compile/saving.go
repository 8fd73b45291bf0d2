package compile

import (
	"fmt"

	"milkrun/app/internal/words"
)

// Saving compares a plan with the baseline. Each figure is the baseline's less the plan's.
type Saving struct {
	Baseline       *Evaluation
	Cost, Distance float64
	Routes         int
	// Share is the cost saved as a share of the baseline's.
	Share float64
	// Text is a sentence or two, and says so if the baseline breaks a rule.
	Text string
}

// Saving returns what a plan saves against the scenario's baseline, or nil if either is missing.
func (c *Compiled) Saving(plan *Evaluation) *Saving {
	if c.today.Baseline == nil || plan == nil {
		return nil
	}
	unlocked := *c // today's routes need not keep tomorrow's locks
	unlocked.whole = new(*c.whole)
	unlocked.whole.Locked, unlocked.whole.Together = nil, nil
	base := unlocked.Evaluate(c.today.Baseline)
	s := &Saving{
		Baseline: base, Cost: base.Cost - plan.Cost, Distance: base.Distance - plan.Distance,
		Routes: base.Driven() - plan.Driven(),
	}
	if base.Cost > 0 {
		s.Share = s.Cost / base.Cost
	}
	switch u := c.Units; {
	case s.Cost > 0:
		s.Text = fmt.Sprintf("Saves %s (%s) against the baseline of %s", u.Cost(s.Cost), words.Percent(s.Share), u.Cost(base.Cost))
	case s.Cost < 0:
		s.Text = fmt.Sprintf("Costs %s (%s) more than the baseline of %s", u.Cost(-s.Cost), words.Percent(-s.Share), u.Cost(base.Cost))
	default:
		s.Text = "Costs the same as the baseline"
	}
	if s.Routes != 0 {
		s.Text += ", with " + words.MoreOrFewer(-s.Routes, "route")
	}
	if more := len(base.Dropped) - len(plan.Dropped); more != 0 {
		s.Text += ", and serves " + words.MoreOrFewer(more, "stop")
	}
	s.Text += "."
	if !base.Feasible() {
		s.Text += fmt.Sprintf(" The baseline breaks %s.", words.Plural(len(base.Violations), "rule"))
	}
	return s
}
