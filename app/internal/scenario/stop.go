package scenario

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
)

// Stop is a depot or a customer. Of a depot only the place, the first window and the loading time count. Its lists are
// replaced, never changed.
type Stop struct {
	// ID is unique and not empty.
	ID      string `json:"id"`
	Name    string `json:"name,omitempty"`
	Address string `json:"address,omitempty"`
	// Depot marks a further depot, or another place at which vehicles start or end. Stops[0] is one without it.
	Depot bool  `json:"depot,omitempty"`
	Place Place `json:"place,omitzero"`
	// Row is the stop's row and column in Travel.Distances and Travel.Times, counted from 1. Zero is none.
	Row int `json:"row,omitempty"`
	// Demand is delivered and Pickup collected. Further holds the same for the kinds of load in Scenario.Kinds.
	Demand  Number   `json:"demand,omitzero"`
	Pickup  Number   `json:"pickup,omitzero"`
	Further []Amount `json:"further,omitempty"`
	// DeliverTo makes the stop the pickup of a shipment, and is the id of its delivery, whose demand is what this collects.
	DeliverTo string `json:"deliverTo,omitempty"`
	Service   Number `json:"service,omitzero"`
	// Setup is spent before Service, once for consecutive stops at one place: one Row, or without rows one Place.
	Setup Number `json:"setup,omitzero"`
	// Loading is spent at a depot before each trip.
	Loading Number `json:"loading,omitzero"`
	// Open and Close bound the start of service; at the depot, the departure and the return.
	Open  Optional `json:"open,omitzero"`
	Close Optional `json:"close,omitzero"`
	// Later lists more windows, each after the one before.
	Later []Window `json:"later,omitempty"`
	// Ready is the time before which the stop's goods cannot be loaded.
	Ready Optional `json:"ready,omitzero"`
	// Skills are needed, all of them, by the vehicle that serves the stop.
	Skills []string `json:"skills,omitempty"`
	// Priority is a whole number; see Rules.ServeMost. Price, instead, lets a plan leave the stop out at that cost.
	Priority Number   `json:"priority,omitzero"`
	Price    Optional `json:"price,omitzero"`
	// Allowed names the vehicle types that may serve the stop. Nil allows all; an empty list allows none.
	Allowed []string `json:"allowed,omitzero"`
	// Skip, unless it is empty, leaves the customer out of the plan for today, and says why.
	Skip string `json:"skip,omitempty"`
	// Doubt says why the place that was found for the address may be wrong. Moving the stop settles it.
	Doubt string `json:"doubt,omitempty"`
	// Details holds what is not planned with, such as a phone number, for the driver. It is replaced, never changed.
	Details []Detail `json:"details,omitempty"`
}

// Detail is a cell of a column that is carried along.
type Detail struct {
	Heading string `json:"heading"`
	Text    string `json:"text"`
}

// Detail returns the stop's text under a heading, or "".
func (s Stop) Detail(heading string) string {
	if at := slices.IndexFunc(s.Details, func(d Detail) bool { return d.Heading == heading }); at >= 0 {
		return s.Details[at].Text
	}
	return ""
}

// DetailHeadings returns the headings of all the stops' details, in the order that the stops have them.
func (s *Scenario) DetailHeadings() []string {
	var headings []string
	for i := range s.Stops {
		next := len(headings)
		for _, d := range slices.Backward(s.Stops[i].Details) {
			if at := slices.Index(headings, d.Heading); at >= 0 {
				next = at
			} else {
				headings = slices.Insert(headings, next, d.Heading)
			}
		}
	}
	return headings
}

// Label returns the stop's name, or its id if it has none.
func (s Stop) Label() string { return cmp.Or(s.Name, s.ID) }

// Same reports whether two stops are equal.
func (s *Stop) Same(t *Stop) bool {
	return s.ID == t.ID && s.Name == t.Name && s.Address == t.Address && s.Place == t.Place && s.Row == t.Row &&
		sameNumber(s.Demand, t.Demand) && sameNumber(s.Service, t.Service) &&
		sameOptional(s.Open, t.Open) && sameOptional(s.Close, t.Close) &&
		(s.Allowed == nil) == (t.Allowed == nil) && slices.Equal(s.Allowed, t.Allowed) &&
		s.Skip == t.Skip && s.Doubt == t.Doubt && slices.Equal(s.Details, t.Details) && s.sameDay(t)
}

// sameDay compares the fields that the classic problem does without.
func (s *Stop) sameDay(t *Stop) bool {
	return s.Depot == t.Depot && s.DeliverTo == t.DeliverTo && sameNumber(s.Pickup, t.Pickup) && sameNumber(s.Setup, t.Setup) &&
		sameNumber(s.Loading, t.Loading) && sameNumber(s.Priority, t.Priority) && sameOptional(s.Ready, t.Ready) &&
		sameOptional(s.Price, t.Price) && slices.Equal(s.Skills, t.Skills) &&
		slices.EqualFunc(s.Further, t.Further, Amount.same) && slices.EqualFunc(s.Later, t.Later, Window.same)
}

// Place is a point on the plane, or a longitude X and a latitude Y. The zero value is no place.
type Place struct {
	X, Y  float64
	Known bool
}

// At returns the place (x, y).
func At(x, y float64) Place { return Place{x, y, true} }

// LatLon returns the place at a latitude and a longitude.
func LatLon(lat, lon float64) Place { return Place{lon, lat, true} }

// MarshalJSON writes [x, y], or null.
func (p Place) MarshalJSON() ([]byte, error) {
	if !p.Known {
		return []byte("null"), nil
	}
	return json.Marshal([2]float64{p.X, p.Y})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Place) UnmarshalJSON(data []byte) error {
	var xy []float64
	switch err := json.Unmarshal(data, &xy); {
	case err == nil && xy == nil:
		*p = Place{}
	case err == nil && len(xy) == 2:
		*p = At(xy[0], xy[1])
	default:
		return errors.New("a place must be two numbers, as in [4.35, 50.84]")
	}
	return nil
}
