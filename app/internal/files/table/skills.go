package table

import (
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/scenario"
)

// gear lists the skills that planners give a column each, with a tick or a yes. Without its space, each is a concept of
// the lexicon.
var gear = [...]string{"fridge", "freezer", "tail lift", "crane", "hazmat"}

func gearHeadings(skill string) string {
	return strings.ReplaceAll(skill, " ", "") + ":9.2 ?vehicle ?skill ?product ?load ?available ?allowed"
}

// gearCalled returns the skill of gear that a word such as "Refrigerated" means, or "".
func gearCalled(word string) string {
	for _, skill := range gear {
		if heading.Means(heading.Key(word), strings.ReplaceAll(skill, " ", "")) {
			return skill
		}
	}
	return ""
}

func isTicked(cell string) bool {
	return literal.YesWords[heading.Key(cell)] || cell == "1" || cell == "✓"
}

func isTickOrNot(cell string) bool {
	return isTicked(cell) || literal.NoWords[heading.Key(cell)] || cell == "0" || cell == "-"
}

// fitsSkills reports whether a column lists skills. Under a heading such as "Requirements" it may as well hold notes, so
// there each must be a word or two.
func fitsSkills(c *grid.Profile, _ float64) bool {
	if c.Head.Has("temperature") {
		return c.Share(func(cell string) bool { return gearCalled(cell) != "" || isAmbient(cell) }) == 1
	}
	return !c.Mostly(isYesOrNo) && (c.Head.Has("skill") || !c.Head.Has("to") && c.Share(func(cell string) bool {
		return !hasDigit(cell) && !slices.ContainsFunc(scenario.SplitList(cell), func(skill string) bool { return strings.Count(skill, " ") > 1 })
	}) == 1)
}

// isAmbient reports whether a cell is a temperature that takes no skill.
func isAmbient(cell string) bool { return heading.Means(heading.Key(cell), "ambient") }

// withGear adds to a row's skills those whose columns are ticked. cell is given an index in gear.
func withGear(skills []string, cell func(int) string) []string {
	for at, skill := range gear {
		if isTicked(cell(at)) && !slices.Contains(skills, skill) {
			skills = append(slices.Clip(skills), skill)
		}
	}
	return skills
}

// matchSkills gives a vehicle the stops' words for what it has, where the two tables say "chilled" and "reefer".
func (r *fleetReader) matchSkills() error {
	for k := range r.s.Vehicles {
		v := &r.s.Vehicles[k]
		for i := range r.s.Stops {
			for _, need := range v.Lacks(&r.s.Stops[i]) {
				if meant := gearCalled(need); meant != "" && slices.ContainsFunc(v.Skills, func(has string) bool { return gearCalled(has) == meant }) {
					v.Skills = append(slices.Clip(v.Skills), need)
				}
			}
		}
	}
	return nil
}
