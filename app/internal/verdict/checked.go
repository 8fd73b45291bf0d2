package verdict

import (
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Checked says how much of a result's proof was checked by its certificate, or is empty if none was.
func Checked(r *scenario.Result, u words.Units) string {
	switch c := r.Checked; {
	case c == nil:
		return ""
	case c.Whole:
		return "This proof was checked independently, in exact arithmetic."
	case c.Bound > 0:
		return "Only a bound of " + u.Cost(c.Bound) + " was checked independently, in exact arithmetic." + ignoring(c.Ignored)
	default:
		return "This could not be checked independently." + ignoring(c.Ignored)
	}
}

// Uncertified warns that a certificate has no use for some rules, or is empty if there are none.
func Uncertified(rules []string) string {
	return words.If(len(rules) > 0, "A certificate makes no use of "+words.List(rules, "or")+", so it may prove less than the search does.")
}

func ignoring(rules []string) string { return words.If(len(rules) > 0, " "+Uncertified(rules)) }
