package verdict_test

import (
	"testing"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/verdict"
)

func TestWarningsComeOnlyWhenTheyAreDue(t *testing.T) {
	kinds := func(s *scenario.Scenario) (text string) {
		for _, w := range verdict.Warnings(s) {
			text += w.Text
		}
		return text
	}
	s := scenariotest.Cross()
	s.Travel.Rounding = scenario.RoundNearest
	testkit.Equal(t, kinds(s), "")
	s = scenariotest.Scattered(30)
	s.Travel.Rounding = scenario.RoundNearest
	testkit.Equal(t, kinds(s), `The rounding rule "nearest" distorts the distances between neighbouring stops by 100%; choose the rounding "none". `+
		"The coordinates look like latitudes and longitudes.")
	testkit.Must(t, s.ReadAsLatLon())
	const straight = "Distances are straight lines, so the roads will be longer."
	testkit.Equal(t, kinds(s), straight+"Driving times assume a speed of 40 km/h.")
	testkit.Must(t, s.SetSpeed("30"))
	testkit.Equal(t, kinds(s), straight)
	s.Clock, s.Stops[1].Open, s.Vehicles[0].MaxDuration = true, scenariotest.Opt("600"), scenariotest.Opt("480")
	testkit.Equal(t, verdict.Warnings(s)[1].Kind, verdict.WarnMidnight)
}

func TestAProofWithPrioritiesDoesNotClaimTheMostStops(t *testing.T) {
	s := scenariotest.Cross()
	s.Rules.ServeMost = true
	for priority, want := range map[string]string{"": "no plan serves more stops, and", "5": "no plan serves more stops without dropping one that has a priority, and"} {
		scenariotest.Set(t, s, "1", "priority", priority)
		r := scenariotest.Proved(t, s, "1 2")
		r.Rank.Stops = 2
		testkit.Says(t, verdict.Explanation(r, s.Units()), want)
	}
}
