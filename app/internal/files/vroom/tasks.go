package vroom

import (
	"slices"

	"milkrun/app/internal/scenario"
)

// The kinds of task. Each has ids of its own.
const (
	job      = "job"
	pickup   = "pickup"
	delivery = "delivery"
)

type task struct {
	kind string
	id   whole
}

func (r *request) jobs(list []*object) {
	for _, o := range list {
		stop := r.task(o, job)
		key := "delivery"
		if !o.has(key) && !o.has("pickup") {
			key = "amount"
		}
		r.load(stop, r.amounts(o, key), r.amounts(o, "pickup"))
		stop.Skills, stop.Priority = skills(o), priority(o)
	}
}

func (r *request) shipments(list []*object) {
	for _, o := range list {
		o.need(pickup, delivery)
		amounts, nothing := r.amounts(o, "amount"), make([]whole, r.kinds)
		needs, rank := skills(o), priority(o)
		r.load(r.task(o.child(pickup, "a pickup"), pickup), nothing, amounts)
		r.load(r.task(o.child(delivery, "a delivery"), delivery), amounts, nothing)
		ends := r.s.Stops[len(r.s.Stops)-2:]
		ends[0].DeliverTo = ends[1].ID
		for end := range ends {
			ends[end].Skills, ends[end].Priority = needs, rank
		}
	}
}

func priority(o *object) scenario.Number {
	n, _ := o.whole("priority")
	if n > 100 {
		o.fail(`"priority" is at most 100, not %d`, n)
	}
	return n.number()
}

func (r *request) load(stop *scenario.Stop, delivered, collected []whole) {
	for kind := range r.kinds {
		stop.SetAmount(kind, scenario.Amount{Demand: delivered[kind].number(), Pickup: collected[kind].number()})
	}
}

// task adds a stop with what jobs and the ends of shipments have in common. If its id is taken, its kind goes before it.
func (r *request) task(o *object, kind string) *scenario.Stop {
	t := task{kind, o.id(kind)}
	if _, again := r.tasks[t]; again {
		o.fail(`another %s has this "id"`, kind)
	}
	stop := r.spot(o, "location")
	if stop.ID = t.id.String(); r.ids[stop.ID] {
		stop.ID = kind + " " + stop.ID
	}
	stop.Name, stop.Setup, stop.Service = o.text("description"), r.taskTime(o, "setup"), r.taskTime(o, "service")
	windows := r.windows(o)
	if stop.SetWindows(windows); windows != nil && len(windows) == 0 {
		stop.Allowed = []string{}
		r.note("Some tasks close before the day of the first shift, so no vehicle is allowed to serve them.")
	}
	r.tasks[t], r.ids[stop.ID], r.s.Stops = len(r.s.Stops), true, append(r.s.Stops, stop)
	return &r.s.Stops[len(r.s.Stops)-1]
}

// taskTime reads a time that each type of vehicle may have its own value for. They must come to the same.
func (r *request) taskTime(o *object, key string) scenario.Number {
	usual, _ := o.whole(key)
	byType, _ := get[map[string]whole](o, key+"_per_type", "an object of whole seconds")
	var times []whole
	for _, name := range r.types {
		seconds, own := byType[name]
		if !own {
			seconds = usual
		}
		times = append(times, seconds)
	}
	if slices.Min(times) != slices.Max(times) {
		o.refuse(key+"_per_type", " where it differs among the vehicles")
	}
	return minutes(times[0])
}

// steps reads the routes from which VROOM would start its search, as the baseline.
func (r *request) steps(fleet []vehicle) {
	var routes []scenario.Route
	for _, v := range fleet {
		route := scenario.Route{Vehicle: r.s.Vehicles[v.merged].Name}
		for _, o := range v.list("steps", "a step") {
			o.need("type")
			kind := o.text("type")
			id, _ := o.whole("id")
			switch i, known := r.tasks[task{kind, id}]; {
			case known:
				route.Stops = append(route.Stops, r.s.Stops[i].ID)
			case kind != "start" && kind != "end" && kind != "break":
				o.fail("there is no %.20s %d", kind, id)
			}
		}
		if route.Stops != nil {
			routes = append(routes, route)
		}
	}
	if routes != nil {
		r.s.Baseline = &scenario.Plan{Routes: routes}
	}
}
