package files

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
)

// dialect is what a TYPE says beyond the file's sections.
type dialect struct {
	// euclidean is the rounding under which the values of its EUC_2D files are published.
	euclidean scenario.Rounding
	// needs names a section without which the file would pose another problem.
	needs           string
	open, backhauls bool
}

const (
	backhaulSection = "BACKHAUL_SECTION"
	pickupSection   = "PICKUP_AND_DELIVERY_SECTION"
	reloadSection   = "VEHICLES_RELOAD_DEPOT_SECTION"
	baseSection     = "VEHICLES_DEPOT_SECTION"
)

// dialects holds the types of LKH and PyVRP that go beyond the classic problem.
var dialects = map[string]dialect{
	"OVRP":     {euclidean: scenario.RoundNearest, open: true},
	"OVRPTW":   {euclidean: scenario.RoundNearest, open: true},
	"VRPB":     {euclidean: scenario.RoundNearest, needs: backhaulSection, backhauls: true},
	"VRPBTW":   {euclidean: scenario.RoundNearest, needs: backhaulSection, backhauls: true},
	"VRPSPD":   {euclidean: scenario.RoundNearest},
	"VRPSPDTW": {euclidean: scenario.RoundNearest},
	"MVRPB":    {euclidean: scenario.RoundNearest},
	"MDVRP":    {},
	"MDVRPTW":  {},
	"CPTP":     {needs: "PRIZE_SECTION"},
	"PCVRP":    {needs: "PRIZE_SECTION"},
	"PCVRPTW":  {euclidean: scenario.RoundTruncate1, needs: "PRIZE_SECTION"},
	"MTVRP":    {needs: reloadSection},
	"MTVRPTW":  {euclidean: scenario.RoundTruncate1, needs: reloadSection},
	"MTVRPTWR": {euclidean: scenario.RoundTruncate1, needs: reloadSection},
}

var fleetInName = regexp.MustCompile(`-k([1-9]\d{0,3})\b`)

// dialect applies the rules that the TYPE stands for.
func (f *vrplibFile) dialect() error {
	s, kind := f.s, f.parts["TYPE"]
	d, newer := dialects[kind.word()]
	free := s.LeavingMatters() && f.either("VEHICLES_MAX_DURATION", "VEHICLES_MAX_DURATION_SECTION").present()
	s.Rules.LeaveWhenBest = newer || free
	// Cordeau and Laporte's site-dependent files are those with a free start, and their values are unrounded.
	if (newer || free && strings.HasPrefix(kind.word(), "SDVRP")) && f.parts["EDGE_WEIGHT_TYPE"].word() == "EUC_2D" {
		s.Travel.Rounding = d.euclidean
	}
	if d.needs != "" && !f.parts[d.needs].present() {
		return kind.errorf("a %s needs a %s; is the file cut short?", kind.word(), d.needs)
	}
	s.Rules.DeliveriesFirst, s.Rules.NoPickupFirst = d.backhauls, d.backhauls
	if d.backhauls && f.listsBackhauls() && s.Fleet.Rule == scenario.AtMost {
		s.Fleet.Rule = scenario.Exactly
	}
	if !d.open {
		return nil
	}
	for k := range s.Vehicles {
		s.Vehicles[k].End = scenario.Nowhere
	}
	if m := fleetInName.FindStringSubmatch(s.Title); m != nil && s.Fleet.Rule == scenario.Free && !s.VehiclesUse(scenario.VehicleCount) {
		size, _ := strconv.Atoi(m[1])
		f.note("The file has no VEHICLES, so the k%d of its name was taken for the most, as is usual for open routes.", size)
		return s.SetFleet(scenario.AtMost, size)
	}
	return nil
}

func (f *vrplibFile) prizes() error {
	return f.amounts("PRIZE_SECTION", []string{"the prize"}, func(stop *scenario.Stop, v []scenario.Number) { stop.Price = scenario.Some(v[0]) })
}

func (f *vrplibFile) releases() error {
	return f.amounts("RELEASE_TIME_SECTION", []string{"the release time"}, func(stop *scenario.Stop, v []scenario.Number) { stop.Ready = unlessZero(v[0]) })
}

// listsBackhauls reports whether the section is LKH's list of nodes, which ends in -1, and not PyVRP's amounts.
func (f *vrplibFile) listsBackhauls() bool {
	return slices.Contains(strings.Fields(f.parts[backhaulSection].text), "-1")
}

func (f *vrplibFile) backhauls() error {
	if !f.listsBackhauls() {
		return f.amounts(backhaulSection, []string{"the pickup"}, func(stop *scenario.Stop, v []scenario.Number) { stop.Pickup = v[0] })
	}
	nodes, err := f.nodeList(f.parts[backhaulSection])
	for _, i := range nodes {
		stop := &f.s.Stops[i]
		stop.Pickup, stop.Demand = stop.Demand, scenario.Number{}
	}
	return err
}

// pickups reads LKH's section for simultaneous pickup and delivery, whose windows may stand for none.
func (f *vrplibFile) pickups() error {
	section, never := f.parts[pickupSection], scenario.Int(10_000_000)
	if !section.present() {
		return nil
	}
	if kind := f.parts["TYPE"].word(); !strings.HasPrefix(kind, "VRPSPD") && kind != "MVRPB" {
		return section.errorf("Milkrun reads a %s only under the TYPE VRPSPD, VRPSPDTW or MVRPB", pickupSection)
	}
	if other := f.either("DEMAND_SECTION", backhaulSection, "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "SERVICE_TIME"); other.present() {
		return other.errorf("%s says what the %s says too; leave one of them out", other.name, pickupSection)
	}
	names := []string{"the unused value", "the opening time", "the closing time", "the service time", "the pickup", "the delivery"}
	return f.amounts(pickupSection, names, func(stop *scenario.Stop, v []scenario.Number) {
		if stop.Service, stop.Pickup, stop.Demand = v[3], v[4], v[5]; !v[1].IsZero() || !v[2].Equal(never) {
			stop.Open, stop.Close = scenario.Some(v[1]), scenario.Some(v[2])
		}
	})
}
