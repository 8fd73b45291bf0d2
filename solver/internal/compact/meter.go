package compact

import (
	"context"

	"milkrun/solver/internal/reach"
	"milkrun/solver/vrp"
)

// meter is a limited resource, time or distance, of vehicle type k.
type meter struct {
	reach.Resource
	scale
	k int
	// earliest and latest bound the value at each customer in the problem's units. At the depot they hold the value
	// on leaving, and the limit on the return.
	earliest, latest []int64
}

// fitMeters gives each type a meter for each resource that limits it.
func (f *formulation) fitMeters(ctx context.Context) error {
	for k := range f.in.Types {
		for _, r := range reach.Limited(f.in, k) {
			f.meters = append(f.meters, &meter{Resource: r, k: k})
		}
	}
	for _, m := range f.meters {
		m.Limit = m.Horizon()
		m.scale = newScale(f.precision, m.Limit, 1)
		if f.tight {
			m.earliest, m.latest = m.Earliest(ctx), m.Latest(ctx)
			continue
		}
		m.earliest, m.latest = m.Open, []int64{m.Limit}
		for _, closes := range m.Close[1:] {
			m.latest = append(m.latest, min(closes, m.Limit))
		}
	}
	return ctx.Err()
}

// passes reports whether some route may use an arc without running out.
func (m *meter) passes(i, j int) bool {
	return m.opens(i) && m.opens(j) && m.earliest[i]+m.Step(i, j) <= m.latest[j]
}

func (m *meter) opens(i int) bool { return m.earliest[i] <= m.latest[i] }

// t, a and b are Step, earliest and latest in the model's numbers. A step beyond the limit is cut to a size that
// still breaks it.
func (m *meter) t(i, j int) float64 { return m.of(min(m.Step(i, j), 2*m.Limit+1)) }
func (m *meter) a(i int) float64    { return m.of(min(m.earliest[i], 2*m.Limit+1)) }
func (m *meter) b(i int) float64    { return m.of(m.latest[i]) }

// follow calls visit with each customer of a route, the node before it, and the least value there.
func (m *meter) follow(route vrp.Route, visit func(i, j int, value float64)) {
	var value float64
	legs(route, func(i, j int) {
		if j != 0 {
			value = max(value+m.t(i, j), m.a(j))
			visit(i, j, value)
		}
	})
}

func (m *meter) advances(a arc) bool { return a.k == m.k && m.t(a.i, a.j) > 0 }

// limitedLoads adds Gouveia's flow for each type whose capacity can bind.
func (f *formulation) limitedLoads() {
	for k, t := range f.in.Types {
		if t.Capacity < f.in.TotalDemand {
			f.gouveiaFlow(k)
		}
	}
}
