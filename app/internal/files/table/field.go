package table

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Field is what a column means: one of the fields that package scenario declares, or a form of one that only tables have.
type Field int

// The declared fields that are known here by name. A column that is not planned with is Ignored.
const (
	Ignored   Field = 0
	ID              = 1 + Field(scenario.FieldID)
	Name            = 1 + Field(scenario.FieldName)
	Address         = 1 + Field(scenario.FieldAddress)
	X               = 1 + Field(scenario.FieldX)
	Y               = 1 + Field(scenario.FieldY)
	Demand          = 1 + Field(scenario.FieldDemand)
	Service         = 1 + Field(scenario.FieldService)
	Opens           = 1 + Field(scenario.FieldOpen)
	Closes          = 1 + Field(scenario.FieldClose)
	Vehicles        = 1 + Field(scenario.FieldAllowed)
	Pickup          = 1 + Field(scenario.FieldPickup)
	DeliverTo       = 1 + Field(scenario.FieldDeliverTo)
	Later           = 1 + Field(scenario.FieldLater)
	Loading         = 1 + Field(scenario.FieldLoading)
	Ready           = 1 + Field(scenario.FieldReady)
	Skills          = 1 + Field(scenario.FieldSkills)
	Priority        = 1 + Field(scenario.FieldPriority)
	Price           = 1 + Field(scenario.FieldPrice)
)

// The fields that only tables have.
const (
	Latitude = 1 + Field(scenario.FieldCount) + iota
	Longitude
	Coordinates
	Window
	Depot
	Route
	Sequence
	LeftOut
	HouseNumber
	Postcode
	City
	Country
	OpensAgain
	ClosesAgain
	Job
	Shipment
	PickupLatitude
	PickupLongitude
	PickupAddress
	PickupOpens
	PickupCloses
	PickupWindow
	needsGear
	fieldCount = needsGear + Field(len(gear))
)

// offeredKinds is the number of kinds of load that a column can be chosen for.
const offeredKinds = 3

func demandField(kind int) Field { return 1 + Field(scenario.DemandField(kind)) }
func pickupField(kind int) Field { return 1 + Field(scenario.PickupField(kind)) }

// atPickup leads from the fields of a stop to those of the place where its goods are picked up, in a row that holds both.
var atPickup = map[Field]Field{
	Latitude: PickupLatitude, Longitude: PickupLongitude, Address: PickupAddress, Opens: PickupOpens, Closes: PickupCloses, Window: PickupWindow,
}

const ofAPlace = " ?coordinates ?position ?address ?to ~end ~pickup ~start ~from ~depot ~city"

// specs declares every field.
var specs = func() [fieldCount]scenario.Spec {
	all := [fieldCount]scenario.Spec{
		Ignored:     {Key: "ignored", Noun: "ignore"},
		Latitude:    {Key: "lat", Noun: "latitude", Type: scenario.Coordinate, Headings: "lat:10 breadth:5 ?y" + ofAPlace},
		Longitude:   {Key: "lon", Noun: "longitude", Type: scenario.Coordinate, Headings: "lon:10 length:5 ?x" + ofAPlace},
		Coordinates: {Key: "coordinates", Noun: "lat, lon pair", Headings: "lat+lon:9 coordinates:8 position:6 place:5 stop:4" + ofAPlace},
		Window: {Key: "window", Noun: "time window", Headings: "window:10 slot:8 opens+time:6 opens+hour:6 time:5 hour:5 opens:4 " +
			"?time ?timeunit ?window ?slot ?allowed ?available ?work ?arrive ~service ~pickup"},
		Depot:           {Key: "depot", Noun: "depot mark", Headings: "depot:6 type:5 ?type ?id"},
		Route:           {Key: "route", Noun: "today's route", Headings: "route:8 vehicle:6 driver:5 ?id ?number ?name ?code ?plate ?day"},
		Sequence:        {Key: "sequence", Noun: "order in route", Headings: "sequence:9 order+route:9 stop+number:9 order:6 position:6 delivery:3 stop:3 ?route ?number:2"},
		LeftOut:         {Key: "skip", Noun: "left out", Headings: "skip:10 ?day"},
		HouseNumber:     {Key: "house", Noun: "house number", Headings: "house+number:10 street+number:10.5 house:8 ?address"},
		Postcode:        {Key: "postcode", Noun: "postcode", Headings: "postcode:10 ?code ?address ?to ~city"},
		City:            {Key: "city", Noun: "town", Headings: "city:10 ?name ?address ?to"},
		Country:         {Key: "country", Noun: "country", Headings: "country:10 ?name ?code ?address ?to"},
		OpensAgain:      {Key: "opens2", Noun: "second opening time", Type: scenario.Moment},
		ClosesAgain:     {Key: "closes2", Noun: "second closing time", Type: scenario.Moment},
		Job:             {Key: "job", Noun: "pickup or delivery"},
		Shipment:        {Key: "shipment", Noun: "shipment"},
		PickupLatitude:  {Key: "pickup-lat", Noun: "pickup's latitude", Type: scenario.Coordinate},
		PickupLongitude: {Key: "pickup-lon", Noun: "pickup's longitude", Type: scenario.Coordinate},
		PickupAddress:   {Key: "pickup-address", Noun: "pickup's address"},
		PickupOpens:     {Key: "pickup-opens", Noun: "pickup's opening", Type: scenario.Moment},
		PickupCloses:    {Key: "pickup-closes", Noun: "pickup's closing", Type: scenario.Moment},
		PickupWindow:    {Key: "pickup-window", Noun: "pickup's window"},
	}
	for f := range scenario.FieldCount {
		all[1+f] = f.Spec()
	}
	for at, skill := range gear {
		all[int(needsGear)+at] = scenario.Spec{Key: "needs-" + strings.ReplaceAll(skill, " ", "-"), Noun: "needs " + skill, Headings: gearHeadings(skill)}
	}
	return all
}()

// Fields returns every field in the order in which they are offered, Ignored first.
func Fields() []Field {
	all := []Field{
		Ignored, ID, Name, Latitude, Longitude, Coordinates, X, Y, Demand, Service, Opens, Closes, Window, Vehicles,
		Depot, Route, Sequence, LeftOut, Address, HouseNumber, Postcode, City, Country,
	}
	for f := range fieldCount {
		if !slices.Contains(all, f) && specs[f].Kind < offeredKinds {
			all = append(all, f)
		}
	}
	return all
}

// String returns the field's word on the command line.
func (f Field) String() string { return specs[f].Key }

// Title returns the field's name in the window.
func (f Field) Title() string { return strings.TrimSuffix(words.Sentence(specs[f].Noun), ".") }

// Excludes reports whether two fields are rival ways to give a place, or a window.
func (f Field) Excludes(other Field) bool {
	for _, kind := range []map[Field]int{{Latitude: 1, Longitude: 1, Coordinates: 2, X: 3, Y: 3}, {Opens: 1, Closes: 1, Window: 2}} {
		if kind[f] != 0 && kind[other] != 0 {
			return kind[f] != kind[other]
		}
	}
	return false
}

// ParseField is the inverse of String. It also takes a field's noun, such as "latitude".
func ParseField(word string) (Field, error) {
	var keys []string
	for _, f := range Fields()[1:] {
		if key := heading.Key(word); key != "" && slices.Contains([]string{heading.Key(f.String()), heading.Key(specs[f].Noun)}, key) {
			return f, nil
		}
		keys = append(keys, f.String())
	}
	return Ignored, fmt.Errorf("there is no field %s; the fields are %s", sheet.Quote(word), strings.Join(keys, ", "))
}
