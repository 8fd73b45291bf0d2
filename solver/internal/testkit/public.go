package testkit

import (
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"milkrun/solver/vrp"
)

// ReadPublic returns a file of the public data folder: MILKRUN_DATA, or shared/data beside the checkout. It skips
// the test if the file is absent.
func ReadPublic(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("MILKRUN_DATA")
	if dir == "" {
		_, here, _, _ := runtime.Caller(0)
		dir = filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", "data")
	}
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Skipf("the public data is absent: %v", err)
	}
	return string(text)
}

// Public returns a benchmark instance with a free fleet. It knows only the layouts of the folders cvrp and x (whole
// distances), acvrp, vrptw (in tenths), dcvrp (in units of 1e-5) and hfvrp (costs in units of 1e-6). The product's
// readers belong to the application, which the solver may not import.
func Public(t testing.TB, name string) *vrp.Problem {
	t.Helper()
	text := ReadPublic(t, name)
	switch folder, _, _ := strings.Cut(name, "/"); folder {
	case "vrptw":
		return solomon(text)
	case "hfvrp":
		return mixedFleet(text)
	case "dcvrp":
		return vrplib(text, 1e5)
	}
	return vrplib(text, 1)
}

// numbers returns the run of numbers that follows the first occurrence of key.
func numbers(text, key string) (values []float64) {
	_, rest, _ := strings.Cut(text, key)
	for field := range strings.FieldsSeq(strings.Replace(rest, ":", " ", 1)) {
		v, err := strconv.ParseFloat(field, 64)
		if err != nil {
			break
		}
		values = append(values, v)
	}
	return values
}

// plane measures between points whose coordinates begin every stride numbers.
func plane(n int, xy []float64, stride int, round func(float64) float64) vrp.Table[vrp.Distance] {
	return table(n, func(i, j int) vrp.Distance {
		return vrp.Distance(round(math.Hypot(xy[i*stride]-xy[j*stride], xy[i*stride+1]-xy[j*stride+1])))
	})
}

func distanceAsTime(p *vrp.Problem) {
	p.Time = table(len(p.Stops), func(i, j int) vrp.Duration { return vrp.Duration(p.Distance.At(i, j)) })
}

func vrplib(text string, scale float64) *vrp.Problem {
	n, depot := int(numbers(text, "DIMENSION")[0]), int(numbers(text, "DEPOT_SECTION")[0])-1
	node := func(i int) int { return (i + depot) % n }
	p := &vrp.Problem{Vehicles: []vrp.VehicleType{{Capacity: vrp.Load(numbers(text, "CAPACITY")[0]), CostPerDistance: 1}}}
	demands := numbers(text, "DEMAND_SECTION")
	for i := range n {
		p.Stops = append(p.Stops, vrp.Stop{Demand: vrp.Load(demands[2*node(i)+1])})
	}
	if cells := numbers(text, "EDGE_WEIGHT_SECTION"); cells != nil {
		p.Distance = table(n, func(i, j int) vrp.Distance { return vrp.Distance(cells[node(i)*n+node(j)]) })
		return p
	}
	p.Distance = plane(n, numbers(text, "NODE_COORD_SECTION")[1:], 3, func(d float64) float64 { return math.Round(d * scale) })
	if limit := numbers(text, "\nDISTANCE"); limit != nil {
		distanceAsTime(p)
		p.Vehicles[0].MaxDuration = vrp.Duration(limit[0] * scale)
		for i := 1; i < n; i++ {
			p.Stops[i].Service = vrp.Duration(numbers(text, "SERVICE_TIME")[0] * scale)
		}
	}
	return p
}

func solomon(text string) *vrp.Problem {
	rows := numbers(text[strings.LastIndex(text, "TIME"):], "TIME")
	p := &vrp.Problem{Vehicles: []vrp.VehicleType{{Capacity: vrp.Load(numbers(text, "CAPACITY")[1]), CostPerDistance: 1}}}
	for row := rows; len(row) > 0; row = row[7:] {
		window := &vrp.Window{Open: vrp.Duration(10 * row[4]), Close: vrp.Duration(10 * row[5])}
		p.Stops = append(p.Stops, vrp.Stop{Demand: vrp.Load(row[3]), Window: window, Service: vrp.Duration(10 * row[6])})
	}
	p.Distance = plane(len(p.Stops), rows[1:], 7, func(d float64) float64 { return math.Floor(10*d + 1e-9) })
	distanceAsTime(p)
	return p
}

func mixedFleet(text string) *vrp.Problem {
	values := numbers(text, "and demand")
	n, types := int(values[0])+1, int(values[1])
	p := &vrp.Problem{Stops: make([]vrp.Stop, n)}
	for values = values[6:]; len(p.Vehicles) < types; values = values[4:] {
		p.Vehicles = append(p.Vehicles, vrp.VehicleType{
			Count: int(values[0]), Capacity: vrp.Load(values[1]),
			FixedCost: vrp.Cost(math.Round(1e6 * values[2])), CostPerDistance: vrp.Cost(math.Round(10 * values[3])),
		})
	}
	rows := append([]float64{values[0], values[1], 0}, values[2:]...)
	for i := range p.Stops {
		p.Stops[i].Demand = vrp.Load(rows[3*i+2])
	}
	p.Distance = plane(n, rows, 3, func(d float64) float64 { return math.Round(1e5 * d) })
	return p
}

// First keeps the depot and the first customers of a Public problem.
func First(p *vrp.Problem, customers int) *vrp.Problem {
	short := *p
	short.Stops = p.Stops[:customers+1]
	short.Distance = table(customers+1, p.Distance.At)
	if p.Time != nil {
		short.Time = table(customers+1, p.Time.At)
	}
	return &short
}
