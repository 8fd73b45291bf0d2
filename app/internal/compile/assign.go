package compile

import (
	"math"
	"slices"

	"milkrun/solver/vrp"
)

// assign gives a vehicle type to each route whose type is -1, so that as few rules break as possible and then at the
// least cost. It is a transportation problem, solved by shortest augmenting paths over the types.
func (c *Compiled) assign(routes []vrp.Route) {
	vehicles := c.whole.Vehicles
	spare := make([]int, len(vehicles))
	for _, k := range c.types {
		if spare[k] = vehicles[k].Count; spare[k] == 0 {
			spare[k] = len(routes)
		}
	}
	var open []int
	for r, route := range routes {
		switch {
		case route.Vehicle >= 0:
			spare[route.Vehicle] -= min(len(route.Stops), 1)
		case len(vehicles) == 1 || len(route.Stops) == 0:
			routes[r].Vehicle = c.types[0]
		default:
			open = append(open, r)
		}
	}
	prices := make([][]price, len(routes))
	for at, r := range open {
		prices[r] = c.prices(routes[r])
		augment(routes, prices, open[:at], r, spare)
	}
}

// price orders choices by the rules broken, then by cost.
type price [2]int64

func (p price) less(q price) bool { return slices.Compare(p[:], q[:]) < 0 }

// prices returns what a route would cost with each vehicle type.
func (c *Compiled) prices(r vrp.Route) []price {
	prices := make([]price, len(c.whole.Vehicles))
	for r.Vehicle = range prices {
		prices[r.Vehicle] = c.price(r)
	}
	return prices
}

func (c *Compiled) price(r vrp.Route) price {
	report := c.alone(r)
	return price{int64(len(report.Violations)), int64(report.Cost)}
}

// alone checks a route in a problem of just its stops, which keeps the check as short as the route. The report numbers the
// stops by their position, from 1.
func (c *Compiled) alone(r vrp.Route) vrp.Report {
	p, nodes := c.whole, append([]int{vrp.Depot}, r.Stops...)
	part := vrp.Problem{
		Places: p.Places, Loading: p.Loading, LeaveWhenBest: p.LeaveWhenBest, MaxStops: p.MaxStops,
		DeliveriesFirst: p.DeliveriesFirst, NoPickupFirst: p.NoPickupFirst,
	}
	order := make([]int, len(nodes))
	for at, i := range nodes {
		stop := p.Stops[i]
		if slices.Contains(stop.Allowed, r.Vehicle) {
			stop.Allowed = nil
		}
		stop.Allowed = stop.Allowed[:0]
		part.Stops, order[at] = append(part.Stops, stop), at
	}
	for _, s := range p.Shipments {
		if from, to := slices.Index(nodes, s.Pickup), slices.Index(nodes, s.Delivery); from > 0 && to > 0 {
			part.Shipments = append(part.Shipments, vrp.Shipment{Pickup: from, Delivery: to})
		}
	}
	for place := range p.Places {
		nodes = append(nodes, p.Node(place+1))
	}
	v := p.Vehicles[r.Vehicle]
	v.Distance, v.Time = subMatrix(v.Distance, nodes), subMatrix(v.Time, nodes)
	part.Distance, part.Time, part.Vehicles = subMatrix(p.Distance, nodes), subMatrix(p.Time, nodes), []vrp.VehicleType{v}
	return vrp.Check(&part, vrp.Plan{Routes: []vrp.Route{{Stops: order[1:], Reloads: r.Reloads}}})
}

func subMatrix[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], stops []int) vrp.Matrix[T] {
	if m == nil {
		return nil
	}
	return vrp.MatrixFunc[T](func(from, to int) T { return m.At(stops[from], stops[to]) })
}

// augment seats one more route, moving seated ones to other types where that is cheaper (Bellman-Ford).
func augment(routes []vrp.Route, prices [][]price, seated []int, r int, spare []int) {
	best, mover := slices.Clone(prices[r]), slices.Repeat([]int{r}, len(spare))
	for round, moved := 0, true; moved && round < len(spare); round++ {
		moved = false
		for _, q := range seated {
			from := routes[q].Vehicle
			for to, p := range prices[q] {
				via := price{best[from][0] + p[0] - prices[q][from][0], best[from][1] + p[1] - prices[q][from][1]}
				if via.less(best[to]) {
					best[to], mover[to], moved = via, q, true
				}
			}
		}
	}
	end, least := 0, price{math.MaxInt64}
	for k, p := range best {
		if spare[k] <= 0 {
			p[0] += 1 << 20 // only when the whole fleet is out
		}
		if p.less(least) {
			end, least = k, p
		}
	}
	spare[end]--
	for step := 0; mover[end] != r && step < len(spare); step++ {
		q := mover[end]
		routes[q].Vehicle, end = end, routes[q].Vehicle
	}
	routes[r].Vehicle = end
}
