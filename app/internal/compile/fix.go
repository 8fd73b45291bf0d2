package compile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/solver/vrp"
)

// Fix converts a fix for Problem. A limit is rounded to a figure that a planner would type, the way that loosens it.
func (c *Compiled) Fix(f vrp.Fix) scenario.Fix {
	if f.Remedy == vrp.RemedyOpeningHours {
		f.Remedy, f.Stops = vrp.RemedyWindow, []int{c.whole.Node(f.Place)}
	}
	out := scenario.Fix{Remedy: f.Remedy, Stops: c.IDs(f.Stops), Value: c.fixValue(f), Kind: f.Kind}
	if f.Vehicle >= 0 && f.Vehicle < len(c.types) {
		out.Vehicle = c.vehicle(f.Vehicle).Name
	}
	u, value, count := c.loadUnits[f.Kind], scenario.Float(out.Value), int(f.Value)
	stops, of := c.today.MentionAll(f.Stops), words.If(len(c.today.Vehicles) > 1, fmt.Sprintf(" of %q", out.Vehicle))
	out.Text = map[vrp.Remedy]string{
		vrp.RemedyRoutes:        cmp.Or(words.If(count == 0, "Allow any number of vehicles"), "Use "+words.Plural(count, "vehicle")),
		vrp.RemedyCapacity:      fmt.Sprintf("Raise the capacity%s to %s", of, u.Load(value)),
		vrp.RemedyMaxDistance:   fmt.Sprintf("Raise the longest distance%s to %s", of, u.Distance(value)),
		vrp.RemedyMaxDuration:   fmt.Sprintf("Raise the longest duration%s to %s", of, u.Duration(value)),
		vrp.RemedyMaxDriving:    fmt.Sprintf("Raise the longest driving time%s to %s", of, u.Duration(value)),
		vrp.RemedyWindow:        fmt.Sprintf("Keep %s open until %s", stops, u.Time(value)),
		vrp.RemedyShiftStart:    fmt.Sprintf("Start the shift%s at %s", of, u.Time(value)),
		vrp.RemedyShiftEnd:      fmt.Sprintf("End the shift%s at %s", of, u.Time(value)),
		vrp.RemedyVehicleStops:  fmt.Sprintf("Raise the most stops%s to %d", of, count),
		vrp.RemedyMaxStops:      fmt.Sprintf("Allow routes with up to %s", words.Plural(count, "stop")),
		vrp.RemedyMinStops:      fmt.Sprintf("Allow routes with only %s", words.Plural(max(count, 1), "stop")),
		vrp.RemedyAllow:         "Let every vehicle type serve " + stops,
		vrp.RemedySplit:         fmt.Sprintf("Split the %s of %s into loads of at most %s", words.Pick(len(f.Stops), "order", "orders"), stops, u.Load(value)),
		vrp.RemedyDrop:          "Leave out " + stops,
		vrp.RemedySingleStop:    "Allow routes with one stop",
		vrp.RemedyUnlock:        "Remove all locks",
		vrp.RemedyLeaveWhenBest: "Let vehicles leave later, when it is best",
		vrp.RemedyReload:        "Let vehicles reload at " + words.Pick(len(c.today.Depots()), "the", "their") + " depot for another trip",
		vrp.RemedyServeMost:     "Serve as many stops as possible",
	}[f.Remedy]
	if f.Remedy == vrp.RemedyCount {
		out.Text = fmt.Sprintf("Add %s of type %q", words.Plural(count-c.Problem.Vehicles[f.Vehicle].Count, "vehicle"), out.Vehicle)
	}
	return out
}

func (c *Compiled) fixValue(f vrp.Fix) scenario.Number {
	time, digits := decimal.NewFromFloat(c.Time(vrp.Duration(f.Value))), int32(2)
	if c.Units.Minutes {
		digits = 0
	}
	switch f.Remedy {
	case vrp.RemedyCapacity, vrp.RemedySplit:
		return decimal.New(f.Value, -int32(c.loadPlaces[f.Kind]))
	case vrp.RemedyMaxDistance:
		return decimal.New(f.Value, -int32(c.distancePlaces)).RoundCeil(1)
	case vrp.RemedyMaxDuration, vrp.RemedyMaxDriving, vrp.RemedyWindow, vrp.RemedyShiftEnd:
		return time.RoundCeil(digits)
	case vrp.RemedyShiftStart:
		return time.RoundFloor(digits)
	}
	return decimal.NewFromInt(f.Value)
}

// feasibleFix reports whether the scenario can take a fix. No stop can be opened to a type that has no room at all for its load.
func (c *Compiled) feasibleFix(f vrp.Fix) bool {
	return f.Remedy != vrp.RemedyAllow || !slices.ContainsFunc(f.Stops, func(i int) bool {
		open := c.today.Stops[i]
		open.Allowed, open.Skills = nil, nil
		return c.allowed(&open) != nil
	})
}
