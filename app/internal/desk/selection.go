package desk

import "slices"

// Selection is what the user has picked, on the map and in the lists alike.
type Selection struct {
	d *Desk
	// Stops is in rising order. Highlighted stops are ringed in the warning colour.
	Stops, Highlighted []int
	// Route counts from 1, and zero is none. The others fade.
	Route int
}

// Set makes these stops the selection.
func (s *Selection) Set(stops []int) {
	s.Stops, s.Highlighted = slices.Compact(slices.Sorted(slices.Values(stops))), nil
	s.d.On.Change.Send()
}

// Pick is Set, and scrolls the table to the first of the stops.
func (s *Selection) Pick(stops ...int) {
	if s.Set(stops); len(stops) > 0 {
		s.d.On.ShowRow.Send(s.Stops[0])
	}
}

// Visit picks a stop and brings it into view on the map.
func (s *Selection) Visit(stop int) {
	s.Pick(stop)
	s.d.On.ShowMarker.Send(stop)
}

// Has reports whether a stop is selected.
func (s *Selection) Has(stop int) bool {
	_, found := slices.BinarySearch(s.Stops, stop)
	return found
}

// Toggle adds a stop to the selection, or takes it out.
func (s *Selection) Toggle(stop int) {
	if s.Has(stop) {
		s.Set(slices.DeleteFunc(slices.Clone(s.Stops), func(i int) bool { return i == stop }))
	} else {
		s.Set(append(slices.Clone(s.Stops), stop))
	}
}

// Customers returns the selection without the depots.
func (s *Selection) Customers() []int {
	return slices.DeleteFunc(slices.Clone(s.Stops), s.d.Now.IsDepot)
}

// others returns the selection without the first depot, which every scenario needs.
func (s *Selection) others() []int {
	if s.Has(0) {
		return s.Stops[1:]
	}
	return s.Stops
}

// step selects the stop so many rows further on.
func (s *Selection) step(by int) {
	next, n := 0, len(s.d.Now.Stops)
	if len(s.Stops) > 0 {
		next = (s.Stops[0] + by + n) % n
	}
	s.Visit(next)
}

// Highlight rings stops until the selection changes, and brings the first into view.
func (s *Selection) Highlight(stops []int) {
	s.Highlighted = slices.DeleteFunc(slices.Clone(stops), func(i int) bool { return i >= len(s.d.Now.Stops) })
	if s.d.On.Change.Send(); len(s.Highlighted) > 0 {
		s.d.On.ShowRow.Send(s.Highlighted[0])
		s.d.On.ShowMarker.Send(s.Highlighted[0])
	}
}

// ChooseRoute shows one route while the others fade. Zero shows all.
func (s *Selection) ChooseRoute(route int) {
	s.d.Search.Proof.At, s.Route = 0, route
	if s.d.On.Change.Send(); route > 0 {
		s.d.On.ShowCard.Send(route)
	}
}

// StepRoute moves through the routes, with all of them between the last and the first.
func (s *Selection) StepRoute(by int) {
	n := s.d.Now.Routes() + 1
	s.ChooseRoute((s.Route + by + n) % n)
	s.d.On.ShowTrip.Send(s.Route)
}

// routesInHand returns the chosen route, or else those of the selected stops.
func (s *Selection) routesInHand() []int {
	if s.Route > 0 {
		return []int{s.Route}
	}
	var routes []int
	for _, i := range s.Stops {
		if number := s.d.Now.RouteOf[i]; number > 0 && !slices.Contains(routes, number) {
			routes = append(routes, number)
		}
	}
	return routes
}

// Served returns the selected customers that are not left out, in the order of the plan.
func (s *Selection) Served() []int {
	var stops []int
	if plan := s.d.Now.Plan; plan != nil && len(s.Stops) > 1 {
		for _, route := range plan.Routes {
			for _, visit := range route.Visits {
				if s.Has(visit.Stop) {
					stops = append(stops, visit.Stop)
				}
			}
		}
	}
	listed := stops != nil
	for _, i := range s.Customers() {
		if f := s.d.Now; f.Stops[i].Skip == "" && (!listed || f.RouteOf[i] == 0) {
			stops = append(stops, i)
		}
	}
	return stops
}

// follow carries the selection over from an earlier state of the document.
func (s *Selection) follow(before *Facts) {
	f := s.d.Now
	if s.Route > f.Routes() {
		s.Route = 0
	}
	if f.renumbers(before) {
		s.Stops, s.Highlighted = f.find(before.ids(s.Stops)), f.find(before.ids(s.Highlighted))
		s.d.On.Renumber.Send()
	}
}
