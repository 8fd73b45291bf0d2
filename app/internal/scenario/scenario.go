package scenario

import (
	"slices"
	"time"

	"milkrun/solver"
	"milkrun/solver/vrp"
)

// MaxStops is the most stops that a scenario may have besides the depot.
const MaxStops = vrp.MaxCustomers

// MaxVehicleTypes is the most vehicle types that a scenario may have.
const MaxVehicleTypes = 500

// Scenario is one routing problem with everything that belongs to it.
type Scenario struct {
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	// Date names the day of the plan, as it was typed. Drivers gives the name of each route's driver, which may be blank.
	Date    string   `json:"date,omitempty"`
	Drivers []string `json:"drivers,omitempty"`
	// Currency is the symbol or code that costs are written with.
	Currency string `json:"currency,omitempty"`
	// Notes say what was assumed or left unread in the files that the scenario came from. They are warnings.
	Notes []string `json:"notes,omitempty"`
	// Globe says that places are longitudes and latitudes.
	Globe bool `json:"globe,omitempty"`
	// Clock says that times are minutes, shown as clock times. Otherwise they are plain numbers.
	Clock bool `json:"clock,omitempty"`
	// Epoch is the Unix time of the clock's zero, if the times came as dates. It is no part of the problem.
	Epoch int64 `json:"epoch,omitempty"`
	// LoadUnit is the unit of demands and capacities, such as "kg", if it is known.
	LoadUnit string `json:"loadUnit,omitempty"`
	// Kinds lists the second and later kinds of load, such as volume beside weight.
	Kinds []Kind `json:"kinds,omitempty"`
	// Stops holds the first depot, which is always there but may have no place yet, and then the customers and any
	// further depots, in any order.
	Stops []Stop `json:"stops"`
	// Vehicles lists at least one vehicle type.
	Vehicles     []Vehicle  `json:"vehicles"`
	Fleet        Fleet      `json:"fleet,omitzero"`
	NoSingleStop bool       `json:"noSingleStop,omitempty"`
	Rules        Rules      `json:"rules,omitzero"`
	Travel       Travel     `json:"travel,omitzero"`
	Options      Options    `json:"options,omitzero"`
	Locks        Locks      `json:"locks,omitzero"`
	Baseline     *Plan      `json:"baseline,omitempty"`
	Result       *Result    `json:"result,omitempty"`
	Snapshots    []Snapshot `json:"snapshots,omitempty"`
}

// New returns a blank plane with an unplaced depot and one vehicle type without limits.
func New() *Scenario {
	return &Scenario{Stops: []Stop{{ID: "0", Name: "Depot"}}, Vehicles: []Vehicle{{Name: "Vehicle"}}}
}

// NewOnGlobe is New for latitudes and longitudes, with clock times.
func NewOnGlobe() *Scenario {
	s := New()
	s.Globe, s.Clock = true, true
	return s
}

// Clone returns a copy whose fields, stops and vehicles may be changed without touching the original.
func (s *Scenario) Clone() *Scenario {
	c := *s
	c.Stops, c.Vehicles = slices.Clone(s.Stops), slices.Clone(s.Vehicles)
	return &c
}

// Customers returns the number of stops that are no depots. It takes O(n).
func (s *Scenario) Customers() int { return len(s.Stops) - len(s.Depots()) }

// TotalDemand returns the sum of the demands of the customers that are not left out.
func (s *Scenario) TotalDemand() Number {
	var total Number
	for i := 1; i < len(s.Stops); i++ {
		if s.Stops[i].Skip == "" && !s.Stops[i].Depot {
			total = total.Add(s.Stops[i].Demand)
		}
	}
	return total
}

// Index returns the index of the stop with the id, or -1. It takes O(n); see Indices for many look-ups.
func (s *Scenario) Index(id string) int {
	return slices.IndexFunc(s.Stops, func(stop Stop) bool { return stop.ID == id })
}

// Indices maps each id to its stop's index.
func (s *Scenario) Indices() map[string]int {
	index := make(map[string]int, len(s.Stops))
	for i := range s.Stops {
		index[s.Stops[i].ID] = i
	}
	return index
}

// VehicleIndex returns the index of the vehicle type with the name, or -1.
func (s *Scenario) VehicleIndex(name string) int {
	return slices.IndexFunc(s.Vehicles, func(v Vehicle) bool { return v.Name == name })
}

// Timed reports whether time constrains the plan, or costs money.
func (s *Scenario) Timed() bool {
	return s.HasWindows() || s.PaysForTime() ||
		s.VehiclesUse(VehicleMaxDuration, VehicleMaxDriving, VehicleShiftStart, VehicleShiftEnd, VehicleBreaks)
}

// Fleet limits the number of routes over all vehicle types.
type Fleet struct {
	Rule FleetRule `json:"rule,omitempty"`
	// Size counts unless the rule is Free.
	Size int `json:"size,omitempty"`
}

// FleetRule says how Fleet.Size binds.
type FleetRule string

// The fleet rules.
const (
	Free    FleetRule = ""
	AtMost  FleetRule = "at-most"
	Exactly FleetRule = "exactly"
)

// Options are the search settings that are saved with a scenario.
type Options struct {
	Method solver.Method `json:"method,omitempty"`
	// TimeLimit is in seconds. Zero is no limit.
	TimeLimit    float64           `json:"timeLimit,omitempty"`
	Threads      int               `json:"threads,omitempty"`
	Seed         uint64            `json:"seed,omitempty"`
	Textbook     bool              `json:"textbook,omitempty"`
	Separation   solver.Separation `json:"separation,omitempty"`
	CapacityCuts solver.CutFamily  `json:"capacityCuts,omitempty"`
}

// Solver returns the settings as the solver takes them.
func (o Options) Solver() solver.Options {
	return solver.Options{
		Method: o.Method, TimeLimit: time.Duration(o.TimeLimit * float64(time.Second)), Threads: o.Threads,
		Seed: o.Seed, Textbook: o.Textbook, Separation: o.Separation, CapacityCuts: o.CapacityCuts,
	}
}

// Snapshot is an earlier state of a scenario, with its result, kept under a name.
type Snapshot struct {
	Name string `json:"name"`
	// Scenario has no snapshots of its own.
	Scenario *Scenario `json:"scenario"`
}
