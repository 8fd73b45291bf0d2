package files

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/scenario"
	"milkrun/solver/vrp"
)

// noLimit stands for a limit or a closing time that is not set, where a section needs a value for everyone.
const noLimit = "1000000000"

// vrplibWriter gathers the keys and the sections apart, since every key must come before the first section.
type vrplibWriter struct {
	s              *scenario.Scenario
	keys, sections bytes.Buffer
}

func writeVRPLIB(w io.Writer, s *scenario.Scenario) error {
	if err := vrplibHolds(scenario.Today(s)); err != nil {
		return err
	}
	s = withFreeStart(scenario.Today(s))
	c, err := compile.New(s)
	if err != nil {
		return err
	}
	out := vrplibWriter{s: s}
	out.key("NAME", cmp.Or(s.Title, "Untitled"))
	if s.Description != "" {
		out.key("COMMENT", s.Description)
	}
	out.key("TYPE", vrplibType(s))
	out.key("DIMENSION", strconv.Itoa(len(s.Stops)))
	if err := out.travel(c); err != nil {
		return err
	}
	out.stops()
	if err := out.fleet(); err != nil {
		return err
	}
	out.sections.WriteString("DEPOT_SECTION\n")
	for _, i := range s.Depots() {
		fmt.Fprintln(&out.sections, i+1)
	}
	out.sections.WriteString("-1\nEOF\n")
	_, err = io.Copy(w, io.MultiReader(&out.keys, &out.sections))
	return err
}

func vrplibType(s *scenario.Scenario) string {
	kind := "VRP"
	switch {
	case s.Vehicles[0].End == scenario.Nowhere:
		kind = "OVRP"
	case s.Rules.DeliveriesFirst:
		kind = "VRPB"
	case len(s.Vehicles) > 1:
		kind = "HFVRP"
	case s.Vehicles[0].Capacity.Valid:
		kind = "CVRP"
	}
	if s.HasWindows() {
		kind += "TW"
	}
	return kind
}

func (w *vrplibWriter) key(name, value string) {
	fmt.Fprintf(&w.keys, "%s : %s\n", name, strings.Join(strings.Fields(value), " "))
}

func (w *vrplibWriter) section(name string, rows int, row func(int) string) {
	fmt.Fprintln(&w.sections, name)
	for i := range rows {
		fmt.Fprintln(&w.sections, strings.TrimSpace(strconv.Itoa(i+1)+" "+row(i)))
	}
}

func plain(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// geoMinutes is the inverse of geoDegrees.
func geoMinutes(v float64) float64 {
	degrees, fraction := math.Modf(v)
	return math.Round((degrees+0.6*fraction)*1e10) / 1e10
}

// travel names the weight type that gives the same distances, or else writes them all out.
func (w *vrplibWriter) travel(c *compile.Compiled) error {
	s, kind := w.s, "EXPLICIT"
	for _, t := range weightTypes {
		if t.metric == s.Travel.Metric && t.rounding == s.Travel.Rounding && s.Globe == (t.metric == scenario.GEO) &&
			s.Travel.Times == nil && !s.Travel.Detour.Valid {
			kind = t.name
		}
	}
	w.key("EDGE_WEIGHT_TYPE", kind)
	if !slices.ContainsFunc(s.Stops, func(stop scenario.Stop) bool { return !stop.Place.Known }) {
		w.section("NODE_COORD_SECTION", len(s.Stops), func(i int) string {
			switch p := s.Stops[i].Place; {
			case kind == "GEO":
				return plain(geoMinutes(p.Y)) + " " + plain(geoMinutes(p.X))
			case s.Globe:
				return plain(p.Y) + " " + plain(p.X)
			default:
				return plain(p.X) + " " + plain(p.Y)
			}
		})
	}
	if kind != "EXPLICIT" {
		return nil
	}
	w.key("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
	if c.Units.Length != "" {
		w.key("EDGE_WEIGHT_UNIT_OF_MEASUREMENT", c.Units.Length)
	}
	w.sections.WriteString("EDGE_WEIGHT_SECTION")
	for from := range s.Stops {
		gap := byte('\n')
		for to := range s.Stops {
			d := c.Problem.Distance.At(from, to)
			if d == vrp.Forbidden {
				return cannotHold(fmt.Sprintf("forbidden legs, such as that from %s to %s", s.Mention(from), s.Mention(to)))
			}
			w.sections.Write(strconv.AppendFloat(append(w.sections.AvailableBuffer(), gap), c.Distance(d), 'f', -1, 64))
			gap = ' '
		}
		if w.sections.Len() > MaxSize {
			return fmt.Errorf("with every distance written out, %w", errTooLarge)
		}
	}
	return w.sections.WriteByte('\n')
}

func orText(o scenario.Optional, fallback string) string {
	if o.Valid {
		return o.Decimal.String()
	}
	return fallback
}

func (w *vrplibWriter) stops() {
	s := w.s
	customers := func(name string, value func(scenario.Stop) scenario.Number) {
		w.section(name, len(s.Stops), func(i int) string {
			if s.IsDepot(i) {
				return "0"
			}
			return value(s.Stops[i]).String()
		})
	}
	customers("DEMAND_SECTION", func(stop scenario.Stop) scenario.Number { return stop.Demand })
	if s.Uses(scenario.FieldPickup) || s.Rules.DeliveriesFirst {
		customers(backhaulSection, func(stop scenario.Stop) scenario.Number { return stop.Pickup })
	}
	if s.Uses(scenario.FieldPrice) {
		customers("PRIZE_SECTION", func(stop scenario.Stop) scenario.Number { return stop.Price.Decimal })
	}
	if s.Uses(scenario.FieldReady) {
		customers("RELEASE_TIME_SECTION", func(stop scenario.Stop) scenario.Number { return stop.Ready.Decimal })
	}
	switch {
	case !s.Uses(scenario.FieldService) || s.Customers() == 0:
	case slices.ContainsFunc(s.Stops[1:], func(stop scenario.Stop) bool { return !stop.Service.Equal(s.Stops[1].Service) }):
		customers("SERVICE_TIME_SECTION", func(stop scenario.Stop) scenario.Number { return stop.Service })
	default:
		w.key("SERVICE_TIME", s.Stops[1].Service.String())
	}
	if s.HasWindows() {
		w.section("TIME_WINDOW_SECTION", len(s.Stops), func(i int) string {
			return orText(s.Stops[i].Open, "0") + " " + orText(s.Stops[i].Close, noLimit)
		})
	}
}

// vehicleList returns the type of each vehicle. A type without a count gets as many as a plan could use.
func vehicleList(s *scenario.Scenario) (types []int) {
	most := max(s.Customers(), 1)
	if s.Fleet.Rule != scenario.Free {
		most = min(most, s.Fleet.Size)
	}
	for k, v := range s.Vehicles {
		count := most
		if v.Count.Valid {
			count = int(min(v.Count.Decimal.IntPart(), scenario.MaxStops))
		}
		types = append(types, slices.Repeat([]int{k}, count)...)
	}
	return types
}

func (w *vrplibWriter) fleet() error {
	s := w.s
	vehicles, ruled := vehicleList(s), s.Fleet.Rule != scenario.Free
	picky, based := s.Uses(scenario.FieldAllowed) || s.Uses(scenario.FieldSkills), len(s.Depots()) > 1
	// Some sections have a row for each vehicle, and the name of a file with open routes would stand in for their number.
	counted := picky || based || s.VehiclesUse(scenario.VehicleReloads) || !ruled && s.Vehicles[0].End == scenario.Nowhere
	switch mixed := vehicles[0] != vehicles[len(vehicles)-1]; {
	case ruled && len(vehicles) > s.Fleet.Size && mixed:
		return cannotHold("a limit on the whole fleet beside the counts of its types")
	case ruled && !mixed && !s.Vehicles[vehicles[0]].Count.Valid && !counted:
		w.key("VEHICLES", strconv.Itoa(s.Fleet.Size))
	case ruled || mixed || s.Vehicles[vehicles[0]].Count.Valid || counted:
		if ruled {
			vehicles = vehicles[:min(len(vehicles), s.Fleet.Size)]
		}
		w.key("VEHICLES", strconv.Itoa(len(vehicles)))
	}
	for _, column := range fleetColumns {
		w.column(column, vehicles)
	}
	w.nodes(picky, "VEHICLES_ALLOWED_CLIENTS_SECTION", vehicles, func(v *scenario.Vehicle, i int) bool {
		stop := &s.Stops[i]
		return !s.IsDepot(i) && (stop.Allowed == nil || slices.Contains(stop.Allowed, v.Name)) && len(v.Lacks(stop)) == 0
	})
	w.nodes(based, baseSection, vehicles, func(v *scenario.Vehicle, i int) bool { return s.Stops[i].ID == cmp.Or(v.Start, s.Stops[0].ID) })
	w.nodes(s.VehiclesUse(scenario.VehicleReloads), reloadSection, vehicles, func(v *scenario.Vehicle, i int) bool {
		return slices.Contains(v.Reloads, s.Stops[i].ID)
	})
	return nil
}

// nodes writes a section, if it is wanted, that lists some nodes for each vehicle.
func (w *vrplibWriter) nodes(wanted bool, section string, vehicles []int, lists func(v *scenario.Vehicle, i int) bool) {
	if !wanted {
		return
	}
	w.section(section, len(vehicles), func(at int) string {
		var nodes []string
		for i := range w.s.Stops {
			if lists(&w.s.Vehicles[vehicles[at]], i) {
				nodes = append(nodes, strconv.Itoa(i+1))
			}
		}
		return strings.Join(nodes, " ")
	})
}

// column writes a property of the vehicles: as a key if they agree, under CVRPLIB's name where that means the same.
func (w *vrplibWriter) column(c fleetColumn, vehicles []int) {
	s, value := w.s, w.s.VehicleText(vehicles[0], c.field)
	served := s.Uses(scenario.FieldService) && s.Customers() > 0
	switch {
	case slices.ContainsFunc(vehicles, func(k int) bool { return s.VehicleText(k, c.field) != value }):
		unset := map[scenario.VehicleField]string{scenario.VehicleFixedCost: "0", scenario.VehicleCostPerDistance: "1"}
		w.section(c.key+"_SECTION", len(vehicles), func(v int) string {
			return cmp.Or(s.VehicleText(vehicles[v], c.field), unset[c.field], noLimit)
		})
	case value == "":
	case c.field == scenario.VehicleMaxDistance && !served, c.field == scenario.VehicleMaxDuration && served && !s.LeavingMatters():
		w.key("DISTANCE", value)
	default:
		w.key(c.key, value)
	}
}
