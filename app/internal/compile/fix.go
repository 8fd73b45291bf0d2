package compile

import (
	"fmt"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// Fix converts a fix for Problem. A limit is rounded up to a figure that a planner would type.
func (c *Compiled) Fix(f vrp.Fix) scenario.Fix {
	s, u := c.today, c.Units
	out := scenario.Fix{Remedy: f.Remedy, Stops: c.IDs(f.Stops), Value: decimal.NewFromInt(f.Value)}
	stops, of := s.MentionAll(f.Stops), ""
	if f.Vehicle >= 0 && f.Vehicle < len(c.types) {
		out.Vehicle = c.vehicle(f.Vehicle).Name
	}
	if len(s.Vehicles) > 1 {
		of = fmt.Sprintf(" of %q", out.Vehicle)
	}
	value := func(places, shown int) float64 {
		out.Value = decimal.New(f.Value, -int32(places)).RoundCeil(int32(min(places, shown)))
		return scenario.Float(out.Value)
	}
	load := func() float64 { return value(c.loadPlaces[0], c.loadPlaces[0]) }
	time := func() float64 {
		if !u.Minutes {
			return value(c.timePlaces, 2)
		}
		out.Value = decimal.NewFromFloat(c.Time(vrp.Duration(f.Value))).Ceil()
		return scenario.Float(out.Value)
	}
	switch f.Remedy {
	case vrp.RemedyRoutes:
		out.Text = "Use " + words.Plural(int(f.Value), "vehicle")
		if f.Value == 0 {
			out.Text = "Allow any number of vehicles"
		}
	case vrp.RemedyCount:
		more := int(f.Value) - c.Problem.Vehicles[f.Vehicle].Count
		out.Text = fmt.Sprintf("Add %s of type %q", words.Plural(more, "vehicle"), out.Vehicle)
	case vrp.RemedyCapacity:
		out.Text = fmt.Sprintf("Raise the capacity%s to %s", of, u.Load(load()))
	case vrp.RemedyMaxDistance:
		out.Text = fmt.Sprintf("Raise the longest distance%s to %s", of, u.Distance(value(c.distancePlaces, 1)))
	case vrp.RemedyMaxDuration:
		out.Text = fmt.Sprintf("Raise the longest duration%s to %s", of, u.Duration(time()))
	case vrp.RemedyWindow:
		out.Text = fmt.Sprintf("Keep %s open until %s", stops, u.Time(time()))
	case vrp.RemedyAllow:
		out.Text = "Let every vehicle type serve " + stops
	case vrp.RemedySplit:
		out.Text = fmt.Sprintf("Split the %s of %s into loads of at most %s",
			words.Pick(len(f.Stops), "order", "orders"), stops, u.Load(load()))
	case vrp.RemedyDrop:
		out.Text = "Leave out " + stops
	case vrp.RemedySingleStop:
		out.Text = "Allow routes with one stop"
	case vrp.RemedyUnlock:
		out.Text = "Remove all locks"
	}
	return out
}
