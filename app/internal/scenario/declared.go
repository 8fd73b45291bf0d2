package scenario

import (
	"cmp"
	"strconv"
)

// Spec declares a field of a stop or a vehicle. The window's tables and editors, import, export and validation all
// read it, so a new field needs a constant, a row in one of the two tables below, and its part in Fingerprint.
type Spec struct {
	// Key is the field's word on the command line, Title its heading, and Noun its name in a sentence.
	Key, Title, Noun string
	Type             Type
	// Blank says in a word or two what an empty cell means.
	Blank string
	// CustomersOnly is set for what does not apply to a depot, and DepotsOnly for what applies to nothing else.
	CustomersOnly, DepotsOnly bool
	// Kind is the kind of load that the field counts. The first is zero.
	Kind int
	// Rare is set for a field that is offered only once it is used, or asked for. Help then says what it does.
	Rare bool
	Help string
	// Limit is set where zero is refused, since the solver would take it for no limit.
	Limit bool
	// Headings says which headings of a planner's table mean the field, in the notation of package files/heading.
	Headings string
}

// Type decides how a field is parsed and shown, and its unit.
type Type int

// The types.
const (
	Text  Type = iota
	Names      // of vehicle types
	Words      // of the planner's own, such as skills
	StopID
	Terminus // a depot, or Nowhere
	Depots
	RoadProfile
	Windows
	Breaks
	Coordinate
	Load
	Duration
	Moment
	Whole
	Money
	MoneyPerDistance
	MoneyPerHour
	Distance
	Speed
	Factor
)

// Numeric reports whether the type's cells are figures, which stand to the right.
func (t Type) Numeric() bool { return t >= Coordinate }

// Unit returns the unit in which the scenario has a type's bare numbers, or "".
func (s *Scenario) Unit(t Type) string {
	switch u := s.Units(); {
	case t == Load:
		return s.LoadUnit
	case t == Duration && u.Minutes:
		return "min"
	case t == Money:
		return s.Currency
	case t == MoneyPerDistance && s.Currency != "" && u.Length != "":
		return s.Currency + "/" + u.Length
	case t == MoneyPerHour && s.Currency != "" && u.Minutes:
		return s.Currency + "/h"
	case t == Distance:
		return u.Length
	case t == Speed:
		return u.SpeedUnit()
	}
	return ""
}

// UnitOf returns the unit of a field's bare numbers, or "".
func (s *Scenario) UnitOf(spec Spec) string {
	if spec.Type == Load {
		return s.Kind(spec.Kind).Unit
	}
	return s.Unit(spec.Type)
}

// Field is a column of the table of stops.
type Field int

// The columns. On the globe FieldX is the longitude and FieldY the latitude.
const (
	FieldID Field = iota
	FieldName
	FieldAddress
	FieldX
	FieldY
	FieldDemand
	FieldService
	FieldOpen
	FieldClose
	FieldAllowed
	FieldPickup
	FieldDeliverTo
	FieldLater
	FieldSetup
	FieldLoading
	FieldReady
	FieldSkills
	FieldPriority
	FieldPrice
	fieldDemands
	fieldPickups = fieldDemands + MaxKinds - 1
	// FieldCount is the number of fields: range over it for them all.
	FieldCount = fieldPickups + MaxKinds - 1
)

// DemandField returns the column of what is delivered in a kind of load.
func DemandField(kind int) Field {
	if kind == 0 {
		return FieldDemand
	}
	return fieldDemands + Field(kind-1)
}

// PickupField returns the column of what is collected in a kind of load.
func PickupField(kind int) Field {
	if kind == 0 {
		return FieldPickup
	}
	return fieldPickups + Field(kind-1)
}

type stopField struct {
	Spec
	in func(*Stop) slot
}

const (
	inAWindow = " ?time ?window ?date ?arrive ?allowed ?available ?also:1 ~service ~pickup"
	opening   = "opens:9.6 earliest:10 start+window:10 from+window:10 least+window:9 opens+from:10 opens+start:10 start+time:8 from+time:8 " +
		"least+time:6 start:6 from:6 ?from ?start ?timeunit" + inAWindow
	closing = "closes:9.6 latest:10 due:9 end+window:10 to+window:10 max+window:9 opens+to:10 opens+end:10 end+time:8 to+time:8 " +
		"max+time:6 end:6 to:6 ?to ?end ?timeunit" + inAWindow
)

var stopFields = [FieldCount]stopField{
	FieldID: {Spec{
		Key: "id", Title: "ID", Noun: "id", Type: Text,
		Headings: "id:10 code:9.6 number:8 order:4.5 stop:4.4 customer:4 ?number ?code ?pieces:2 ?unknown:7.7",
	}, func(s *Stop) slot { return slot{text: &s.ID} }},
	FieldName: {Spec{
		Key: "name", Title: "Name", Noun: "name", Type: Text,
		Headings: "name:10 company:8 customer:6.5 place:5.5 stop:5 description:3.5 contact:3 ?company ~contact ~depot",
	}, func(s *Stop) slot { return slot{text: &s.Name} }},
	FieldAddress: {Spec{
		Key: "address", Title: "Address", Noun: "address", Type: Text,
		Headings: "address:10 street:9.8 place:6 to:4 ?street ?house ?number ?name ?line ~to ~pickup ~start ~company",
	}, func(s *Stop) slot { return slot{text: &s.Address} }},
	FieldX: {Spec{
		Key: "x", Title: "X", Noun: "x", Type: Coordinate, Headings: "x:10 ?coordinates ?position ?m ?km ?mile",
	}, func(s *Stop) slot { return slot{place: &s.Place, axis: &s.Place.X} }},
	FieldY: {Spec{
		Key: "y", Title: "Y", Noun: "y", Type: Coordinate, Headings: "y:10 ?coordinates ?position ?m ?km ?mile",
	}, func(s *Stop) slot { return slot{place: &s.Place, axis: &s.Place.Y} }},
	FieldDemand: {Spec{
		Key: "demand", Title: "Demand", Noun: "demand", Type: Load, CustomersOnly: true,
		Headings: "demand:11 quantity:8.3 weight:8.2 load:7.5 volume:7 mass:6.8 count:6.5 pallets:6.4 number+pallets:6.4 bulk:6.2 pieces:6 " +
			"number+pieces:6 units:5.5 number+units:5.5 capacity+required:6 amount:4.5 size:4.5 delivery:4 order:2.4 number+order:2.2 " +
			"?quantity ?weight ?load ?volume ?count ?amount ?size ?gross ?units ?loadunit ?pieces:0.6 ?pallets:0.6 ?day:1 ?product:1.5 ~pickup",
	}, func(s *Stop) slot { return slot{number: &s.Demand} }},
	FieldService: {Spec{
		Key: "service", Title: "Service", Noun: "service time", Type: Duration, CustomersOnly: true,
		Headings: "service+time:10 service+duration:10 stop+duration:9.5 stop+time:9 place+time:8 service:7 duration:6 customer+time:4.5 " +
			"stop+minute:8 time+minute:4.5 wait:4.5 minute:4 time:3.5 ?time ?duration ?timeunit ?average ?fixed ~load ~work ~pickup",
	}, func(s *Stop) slot { return slot{number: &s.Service} }},
	FieldOpen: {Spec{
		Key: "opens", Title: "Opens", Noun: "opening time", Type: Moment,
		Headings: opening,
	}, func(s *Stop) slot { return slot{optional: &s.Open} }},
	FieldClose: {Spec{
		Key: "closes", Title: "Closes", Noun: "closing time", Type: Moment,
		Headings: closing,
	}, func(s *Stop) slot { return slot{optional: &s.Close} }},
	FieldAllowed: {Spec{
		Key: "vehicles", Title: "Vehicles", Noun: "vehicles allowed", Type: Names, Blank: "all", CustomersOnly: true,
		Headings: "allowed+vehicles:10 allowed+vehicle:10 vehicle+type:10 vehicles+type:10 vehicle+required:9 vehicles:8 allowed:7 vehicle:6.5 " +
			"?type ?allowed",
	}, func(s *Stop) slot { return slot{names: &s.Allowed} }},
	FieldPickup: {Spec{
		Key: "pickup", Title: "Pickup", Noun: "pickup", Type: Load, CustomersOnly: true, Rare: true,
		Help:     "What is collected, and stays on board to the depot",
		Headings: "pickup:9 ?demand ?quantity ?weight ?load ?volume ?count ?amount ?size ?gross ?units ?loadunit ?pieces ?pallets",
	}, func(s *Stop) slot { return slot{number: &s.Pickup} }},
	FieldDeliverTo: {Spec{
		Key: "deliver-to", Title: "Deliver to", Noun: "shipment's delivery", Type: StopID, CustomersOnly: true, Rare: true,
		Help:     "A shipment: the stop to which the same vehicle takes this pickup",
		Headings: "delivery+to:9 delivery+id:8 delivery+number:7 pair:7 ?id ?number ?name",
	}, func(s *Stop) slot { return slot{text: &s.DeliverTo} }},
	FieldLater: {Spec{
		Key: "also-open", Title: "Also open", Noun: "later windows", Type: Windows, CustomersOnly: true, Rare: true,
		Help:     "More windows, as in 14:00–17:00",
		Headings: "window:9 slot:8 opens:7 time:5 hour:5 ?also ?time ?timeunit ?window ?slot ?opens",
	}, func(s *Stop) slot { return slot{windows: &s.Later} }},
	FieldSetup: {Spec{
		Key: "setup", Title: "Set-up", Noun: "set-up time", Type: Duration, CustomersOnly: true, Rare: true,
		Help:     "Time to park or sign in, spent once for stops at one place",
		Headings: "setup:9 ?time ?duration ?timeunit",
	}, func(s *Stop) slot { return slot{number: &s.Setup} }},
	FieldLoading: {Spec{
		Key: "loading", Title: "Loading", Noun: "loading time", Type: Duration, DepotsOnly: true, Rare: true,
		Help:     "Time spent at a depot before each trip",
		Headings: "loading:9 ?time ?duration ?timeunit ?depot",
	}, func(s *Stop) slot { return slot{number: &s.Loading} }},
	FieldReady: {Spec{
		Key: "goods-ready", Title: "Goods ready", Noun: "time when the goods are ready", Type: Moment, CustomersOnly: true, Rare: true,
		Help:     "The order cannot be loaded before this time",
		Headings: "release:9 product+opens:9 load+opens:9 ?time ?date ?timeunit ?from",
	}, func(s *Stop) slot { return slot{optional: &s.Ready} }},
	FieldSkills: {Spec{
		Key: "skills", Title: "Skills", Noun: "skills needed", Type: Words, CustomersOnly: true, Rare: true,
		Help:     "What the vehicle must have, as in fridge, tail lift",
		Headings: "skill:9 temperature:6 required:5 ?vehicle ?driver ?name ?type",
	}, func(s *Stop) slot { return slot{names: &s.Skills} }},
	FieldPriority: {Spec{
		Key: "priority", Title: "Priority", Noun: "priority", Type: Whole, CustomersOnly: true, Rare: true,
		Help:     "If not all stops fit, those with higher numbers are served first",
		Headings: "priority:9 ?number ?type",
	}, func(s *Stop) slot { return slot{number: &s.Priority} }},
	FieldPrice: {Spec{
		Key: "price", Title: "Price if left", Noun: "price for leaving it out", Type: Money, CustomersOnly: true, Rare: true,
		Help:     "The stop is left out if serving it costs more than this",
		Headings: "penalty:9 cost+unserved:9 ?cost ?currency ?unserved ?skip",
	}, func(s *Stop) slot { return slot{optional: &s.Price} }},
}

// Spec returns the field's declaration.
func (f Field) Spec() Spec { return stopFields[f].Spec }

// VehicleField is a column of the table of vehicle types.
type VehicleField int

// The columns.
const (
	VehicleName VehicleField = iota
	VehicleCapacity
	VehicleCount
	VehicleFixedCost
	VehicleCostPerDistance
	VehicleSpeed
	VehicleMaxDistance
	VehicleMaxDuration
	VehicleStart
	VehicleEnd
	VehicleShiftStart
	VehicleShiftEnd
	VehicleBreaks
	VehicleCostPerHour
	VehicleCostPerDriving
	VehicleMaxDriving
	VehicleMaxStops
	VehicleReloads
	VehicleSkills
	VehicleSpeedFactor
	VehicleProfile
	VehicleDrivers
	vehicleCapacities
	// VehicleFieldCount is the number of fields: range over it for them all.
	VehicleFieldCount = vehicleCapacities + MaxKinds - 1
)

// CapacityField returns the column of the capacity in a kind of load.
func CapacityField(kind int) VehicleField {
	if kind == 0 {
		return VehicleCapacity
	}
	return vehicleCapacities + VehicleField(kind-1)
}

type vehicleField struct {
	Spec
	in func(*Vehicle) slot
}

const (
	ofAVehicle = " ?vehicle ?vehicles ?driver ?order:9 ?stop:9 ?customer:9 ~delivery"
	ofAShift   = " ?work ?available ?vehicle ?driver ?leave ?route ?unknown:1"
	noLimit    = "no limit"
)

var vehicleFields = [VehicleFieldCount]vehicleField{
	VehicleName: {Spec{
		Key: "name", Title: "Name", Noun: "name", Type: Text, Blank: "name",
		Headings: "type:9 name:8 vehicle:7 vehicles:6 id:6 code:5.5 plate:5.5 description:5 driver:4 number:3 " +
			"?vehicle ?vehicles ?name ?id ?number ~driver",
	}, func(v *Vehicle) slot { return slot{text: &v.Name} }},
	VehicleCapacity: {Spec{
		Key: "capacity", Title: "Capacity", Noun: "capacity", Type: Load, Blank: noLimit, Limit: true,
		Headings: "capacity:10 capacity+weight:10.1 max+load:9.5 max+weight:9.5 max+volume:9.2 max+quantity:9 max+demand:9 max+mass:9 " +
			"max+pallets:8.5 max+pieces:8 max+bulk:8 max+units:8 load:6.5 weight:6 volume:5.5 mass:5.4 pallets:5 number+pallets:5 bulk:4.8 pieces:4.5 size:4 " +
			"?max ?load ?weight ?quantity ?units ?loadunit ?volume:0.2 ?pieces:0.4 ?pallets:0.3 ?route" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.Capacity} }},
	VehicleCount: {Spec{
		Key: "count", Title: "Count", Noun: "count", Type: Whole, Blank: "any",
		Headings: "count:9.5 number+vehicles:9.5 quantity:8 available:7.5 amount:7 vehicles+size:8 vehicles:6.5 units:5 number:4.5 " +
			"?available ?number ?units ?max:2" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.Count} }},
	VehicleFixedCost: {Spec{
		Key: "fixed-cost", Title: "Fixed cost", Noun: "fixed cost", Type: Money, Blank: "0",
		Headings: "fixed+cost:10 start+cost:9 day+cost:8 route+cost:8 use+cost:8 fixed:7 vehicle+cost:5 cost:4.4 ?day ?route ?use ?currency" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{number: &v.FixedCost} }},
	VehicleCostPerDistance: {Spec{
		Key: "cost-per-distance", Title: "Cost per distance", Noun: "cost per distance", Type: MoneyPerDistance, Blank: "1",
		Headings: "cost+distance:10 cost+km:10 cost+mile:10 currency+km:9 currency+mile:9 variable+cost:9 " +
			"?variable ?km ?mile ?units ?currency ?drive ?use ~fuel" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.CostPerDistance} }},
	VehicleSpeed: {Spec{
		Key: "speed", Title: "Speed", Noun: "speed", Type: Speed, Blank: "usual", Limit: true,
		Headings: "speed:10 kmh:7 mph:7 ?average ?km ?mile ?hour ?kmh ?mph ?drive ?max:2" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.Speed} }},
	VehicleMaxDistance: {Spec{
		Key: "max-distance", Title: "Longest distance", Noun: "longest distance", Type: Distance, Blank: noLimit, Limit: true,
		Headings: "max+distance:10 range:9.5 max+km:9 max+mile:9 max+route+length:9 distance:4.5 ?max ?km ?mile ?m ?route ?day ?drive" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.MaxDistance} }},
	VehicleMaxDuration: {Spec{
		Key: "max-duration", Title: "Longest duration", Noun: "longest duration", Type: Duration, Blank: noLimit, Limit: true,
		Headings: "max+duration:10 max+time:9.5 max+work:9.5 max+hour:9 max+minute:9 work+duration:9 work+hour:8.5 work+time:8 work:7 " +
			"available+hour:7 available+time:6 duration:5 hour:4.5 ?max ?time ?work ?route ?day ?timeunit ?length ?use ?drive:6" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.MaxDuration} }},
	VehicleStart: {Spec{
		Key: "start", Title: "Starts at", Noun: "start", Type: Terminus, Blank: "first depot", Rare: true,
		Help:     "A depot, or anywhere to begin at the first stop",
		Headings: "start+place:9 start+coordinates:9 start+depot:9 start+address:9 start+id:8 depot:8 home:8 start:7 from:6 ?name ?id ?place ?address ?depot ?home" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{text: &v.Start} }},
	VehicleEnd: {Spec{
		Key: "end", Title: "Ends at", Noun: "end", Type: Terminus, Blank: "its start", Rare: true,
		Help:     "A depot, or anywhere to finish at the last stop",
		Headings: "end+place:9 end+coordinates:9 end+depot:9 end+address:9 end+id:8 pickup+depot:8 pickup+start:8 end:7 to:6 ?name ?id ?place ?address ?to" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{text: &v.End} }},
	VehicleShiftStart: {Spec{
		Key: "shift-start", Title: "Shift starts", Noun: "start of the shift", Type: Moment, Blank: "any time", Rare: true,
		Help:     "The route begins no earlier",
		Headings: opening + ofAShift,
	}, func(v *Vehicle) slot { return slot{optional: &v.ShiftStart} }},
	VehicleShiftEnd: {Spec{
		Key: "shift-end", Title: "Shift ends", Noun: "end of the shift", Type: Moment, Blank: "any time", Rare: true,
		Help:     "The route ends no later",
		Headings: closing + ofAShift,
	}, func(v *Vehicle) slot { return slot{optional: &v.ShiftEnd} }},
	VehicleBreaks: {Spec{
		Key: "breaks", Title: "Breaks", Noun: "breaks", Type: Breaks, Blank: "none", Rare: true,
		Help:     "How long, and when it may start: 30 min, 11:30–13:30",
		Headings: "break:9 ?time ?duration ?length ?timeunit" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{breaks: &v.Breaks} }},
	VehicleCostPerHour: {Spec{
		Key: "cost-per-hour", Title: "Cost per hour", Noun: "cost per hour", Type: MoneyPerHour, Blank: "0", Rare: true,
		Help:     "Paid from the route's beginning to its end, waiting included",
		Headings: "cost+hour:10 currency+hour:9 cost+minute:9 cost+time:8 ?currency ?work ?units" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{number: &v.CostPerHour} }},
	VehicleCostPerDriving: {Spec{
		Key: "cost-per-driving-hour", Title: "Cost per driving hour", Noun: "cost per hour of driving", Type: MoneyPerHour, Blank: "0", Rare: true,
		Help:     "Paid only while the vehicle moves",
		Headings: "cost+drive+hour:10 cost+drive+time:9 cost+drive+minute:9 ?currency ?time" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{number: &v.CostPerDriving} }},
	VehicleMaxDriving: {Spec{
		Key: "max-driving", Title: "Longest driving", Noun: "longest driving time", Type: Duration, Blank: noLimit, Limit: true, Rare: true,
		Help:     "The most time at the wheel on one route",
		Headings: "max+drive+time:10 max+drive+hour:10 max+drive:9 drive+time:7 ?duration ?timeunit ?day ?route" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.MaxDriving} }},
	VehicleMaxStops: {Spec{
		Key: "max-stops", Title: "Most stops", Noun: "most stops", Type: Whole, Blank: noLimit, Limit: true, Rare: true,
		Help:     "The most stops on one route",
		Headings: "max+stop:9 max+order:9 max+customer:9 max+delivery:9 ?number ?count ?route ?day" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.MaxStops} }},
	VehicleReloads: {Spec{
		Key: "reloads", Title: "Reloads at", Noun: "depots to reload at", Type: Depots, Blank: "never", Rare: true,
		Help:     "Depots at which it may load again for another trip, or any",
		Headings: "reload:9 ?allowed ?depot ?place" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{names: &v.Reloads} }},
	VehicleSkills: {Spec{
		Key: "skills", Title: "Skills", Noun: "skills", Type: Words, Blank: "none", Rare: true,
		Help:     "What it has that some stops need, as in fridge, tail lift",
		Headings: "skill:9" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{names: &v.Skills} }},
	VehicleSpeedFactor: {Spec{
		Key: "speed-factor", Title: "Speed factor", Noun: "speed factor", Type: Factor, Blank: "1", Limit: true, Rare: true,
		Help:     "0.8 drives a fifth slower than the times say",
		Headings: "speed+factor:10" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{optional: &v.SpeedFactor} }},
	VehicleProfile: {Spec{
		Key: "profile", Title: "Road profile", Noun: "road profile", Type: RoadProfile, Blank: "car", Rare: true,
		Help:     "On a map's roads: car, van, bicycle, or truck with its size, as in truck 18 t 3.8 m",
		Headings: "street+profile:10 profile:9 ?street ?route ?drive" + ofAVehicle,
	}, func(v *Vehicle) slot { return slot{text: &v.Profile} }},
	VehicleDrivers: {Spec{
		Key: "drivers", Title: "Drivers", Noun: "drivers", Type: Words, Blank: "not named", Rare: true,
		Help:     "Whose names head the pages of this type's routes, in turn",
		Headings: "driver:8 ?name ?contact",
	}, func(v *Vehicle) slot { return slot{names: &v.Drivers} }},
}

// init declares the fields of the second and later kinds of load after those of the first.
func init() {
	for kind := 1; kind < MaxKinds; kind++ {
		like := func(spec Spec) Spec {
			n := strconv.Itoa(kind + 1)
			spec.Key, spec.Title, spec.Noun = spec.Key+n, spec.Title+" "+n, spec.Noun+" "+n
			spec.Kind, spec.Rare, spec.Headings, spec.Help = kind, true, "", cmp.Or(spec.Help, "A further kind of load, which must fit too")
			return spec
		}
		stopFields[DemandField(kind)] = stopField{like(FieldDemand.Spec()), func(s *Stop) slot { return slot{number: &s.further(kind).Demand} }}
		stopFields[PickupField(kind)] = stopField{like(FieldPickup.Spec()), func(s *Stop) slot { return slot{number: &s.further(kind).Pickup} }}
		vehicleFields[CapacityField(kind)] = vehicleField{like(VehicleCapacity.Spec()), func(v *Vehicle) slot { return slot{optional: v.capacity(kind)} }}
	}
}

// Spec returns the field's declaration.
func (f VehicleField) Spec() Spec { return vehicleFields[f].Spec }

// Title returns the column's heading.
func (f VehicleField) Title() string { return vehicleFields[f].Title }
