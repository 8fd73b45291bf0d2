package scene

import (
	"sort"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// trip is a route against a clock: the timetable's where time constrains the plan, and otherwise one on which all
// vehicles drive at the same speed.
type trip struct {
	route compile.RouteSummary
	legs  []timing
}

// timing is when a vehicle sets off and arrives, and when it has delivered there.
type timing struct {
	depart, arrive, done float64
	leg
}

func (j *subject) trips() []trip {
	if j.checked == nil {
		return nil
	}
	timed := j.Timed()
	pause := 0.3 * j.checked.Distance / float64(len(j.Stops)) // long enough to see the load fall
	trips := make([]trip, len(j.checked.Routes))
	for r, route := range j.checked.Routes {
		trips[r].route = route
		now := 0.0
		legs := legsOf(route)
		if legs == nil {
			legs = []leg{{}}
		} else if timed {
			now = route.Steps[0].Leave
		}
		for _, l := range legs {
			v := l.to
			if !timed {
				v.Arrive, v.Leave = now+v.Leg, now+v.Leg+pause
			}
			trips[r].legs, now = append(trips[r].legs, timing{now, v.Arrive, v.Leave, l}), v.Leave
		}
	}
	return trips
}

// at returns how far a vehicle has come at a moment, its load, and whether it is still out.
func (t trip) at(now float64) (leg int, along, load float64, out bool) {
	leg = sort.Search(len(t.legs)-1, func(k int) bool { return t.legs[k].done > now })
	l := t.legs[leg]
	driven, driving := max(now-l.depart, 0), l.arrive-l.depart
	for _, b := range l.breaks {
		driven, driving = driven-min(max(now-b.Arrive, 0), b.Leave-b.Arrive), driving-(b.Leave-b.Arrive)
	}
	if along = 1; now < l.arrive && driving > 0 {
		along = driven / driving
	}
	return leg, along, l.to.OnBoard, leg < len(t.legs)-1 || now < l.arrive
}

// drive puts the vehicles on the map, and their loads in the legend.
func (p *Presentation) drive(slide *render.Slide, m *render.Scene) {
	shown := p.trips
	if p.route > 0 {
		shown = shown[p.route-1 : p.route]
	}
	start, end := shown[0].legs[0].depart, 0.0
	for _, t := range shown {
		start, end = min(start, t.legs[0].depart), max(end, t.legs[len(t.legs)-1].arrive)
	}
	now, j := start+p.progress*(end-start), p.subject
	if j.Timed() {
		m.Caption = "Time " + j.units.Time(float64(int(now)))
	}
	for r, t := range p.trips {
		leg, along, load, out := t.at(now)
		vehicle := render.Vehicle{Route: r + 1, Leg: leg, Along: along}
		if t.route.Load > 0 {
			vehicle.Label, vehicle.Full = words.Exact(load), load/max(t.route.Capacity, t.route.Load)
			if r < len(slide.Legend) {
				t.route.Holds = []compile.Hold{{Load: load, Capacity: t.route.Capacity, Unit: j.units.Goods}}
				slide.Legend[r].Label, slide.Legend[r].Full = words.Dotted(t.route.LoadText(), j.vehicleName(t.route)), vehicle.Full
			}
		}
		if m.Routes[r].Label, m.Routes[r].Locked = "", false; out {
			m.Vehicles = append(m.Vehicles, vehicle)
		}
	}
}
