package scenario

import (
	"math"
	"strconv"
	"strings"
)

// hasher mixes words into 64 bits that are the same in every process, which hash/maphash does not offer.
// The mixing step is the finaliser of SplitMix64 (Steele, Lea and Flood 2014).
type hasher uint64

func (h *hasher) word(w uint64) {
	z := (uint64(*h) ^ w) + 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	*h = hasher(z ^ z>>31)
}

func (h *hasher) float(v float64) {
	if v == 0 {
		v = 0 // the two zeros are one number
	}
	h.word(math.Float64bits(v))
}

func (h *hasher) flag(on bool) {
	if on {
		h.word(1)
	} else {
		h.word(0)
	}
}

func (h *hasher) text(s string) {
	h.word(uint64(len(s)))
	for i := range len(s) {
		h.word(uint64(s[i]))
	}
}

func (h *hasher) number(n Number) {
	digits, exponent := Digits(n)
	h.word(uint64(digits))
	h.word(uint64(exponent))
}

func (h *hasher) optional(list ...Optional) {
	for _, o := range list {
		h.flag(o.Valid)
		h.number(o.Decimal)
	}
}

func (h *hasher) matrix(m *Matrix) {
	h.flag(m != nil)
	if m != nil {
		h.word(m.digest)
	}
}

// Fingerprint identifies the problem that the scenario poses, locks aside. Names, addresses, options, stops that
// are left out and the like do not count. It takes O(n).
func (s *Scenario) Fingerprint() string {
	var h hasher
	s = Today(s)
	h.word(uint64(len(s.Stops)))
	for i := range s.Stops {
		stop := &s.Stops[i]
		h.text(stop.ID)
		h.word(uint64(stop.Row))
		if s.Travel.Metric != Table {
			h.flag(stop.Place.Known)
			h.float(stop.Place.X)
			h.float(stop.Place.Y)
		}
		h.number(stop.Demand)
		h.number(stop.Service)
		h.optional(stop.Open, stop.Close)
		h.flag(stop.Allowed != nil)
		for _, name := range stop.Allowed {
			h.text(name)
		}
		if !stop.sameDay(&Stop{}) {
			h.stopDay(stop)
		}
	}
	for _, v := range s.Vehicles {
		h.text(v.Name)
		h.number(v.FixedCost)
		h.optional(v.Capacity, v.Count, v.CostPerDistance, v.Speed, v.MaxDistance, v.MaxDuration)
		h.flag(v.Speed.Valid && s.PerHour())
	}
	h.fleetDay(s)
	h.rules(s)
	h.text(string(s.Fleet.Rule))
	if s.Fleet.Rule != Free {
		h.word(uint64(s.Fleet.Size))
	}
	h.flag(s.NoSingleStop)
	h.travel(s)
	return strconv.FormatUint(uint64(h), 16)
}

// The rules beyond the classic problem add nothing unless they are used, so that saved results keep their fingerprints.

func (h *hasher) stopDay(stop *Stop) {
	h.flag(stop.Depot)
	h.text(stop.DeliverTo)
	h.optional(Some(stop.Pickup), Some(stop.Setup), Some(stop.Loading), Some(stop.Priority), stop.Ready, stop.Price)
	for _, a := range stop.Further {
		h.optional(Some(a.Demand), Some(a.Pickup))
	}
	h.windows(stop.Later)
	h.text(strings.Join(stop.Skills, "\n"))
}

func (h *hasher) windows(windows []Window) {
	h.word(uint64(len(windows)))
	for _, w := range windows {
		h.optional(Some(w.Open), w.Close)
	}
}

func (h *hasher) fleetDay(s *Scenario) {
	for k := range s.Vehicles {
		v := &s.Vehicles[k]
		for f := VehicleStart; f < VehicleFieldCount; f++ {
			if at := vehicleFields[f].in(v); at.filled() && f != VehicleDrivers {
				h.word(uint64(k))
				h.text(vehicleFields[f].Key)
				h.slot(at)
			}
		}
		if v.Tables != "" {
			h.word(uint64(k))
			h.matrix(s.Travel.Tables[v.Tables].Distances)
			h.matrix(s.Travel.Tables[v.Tables].Times)
		}
	}
	if s.PaysForTime() {
		h.flag(s.PerHour())
	}
}

func (h *hasher) slot(at slot) {
	switch {
	case at.text != nil:
		h.text(*at.text)
	case at.names != nil:
		h.text(strings.Join(*at.names, "\n"))
	case at.breaks != nil:
		for _, b := range *at.breaks {
			h.number(b.Length)
			h.windows(b.Windows)
			h.flag(b.Always)
		}
	default:
		h.optional(at.value())
	}
}

func (h *hasher) rules(s *Scenario) {
	r := s.Rules
	if r.LeaveWhenBest = r.LeaveWhenBest && s.LeavingMatters(); r == (Rules{}) {
		return
	}
	for _, on := range []bool{r.LeaveWhenBest, r.ServeMost, r.FewestVehicles, r.DeliveriesFirst, r.NoPickupFirst} {
		h.flag(on)
	}
	h.word(uint64(r.MinStops))
	h.word(uint64(r.MaxStops))
}

func (h *hasher) travel(s *Scenario) {
	t := &s.Travel
	h.text(string(t.Metric))
	h.text(string(t.Rounding))
	h.flag(s.MeasuresEarth())
	h.flag(s.MeasuresEarth() && t.Miles)
	if s.Timed() {
		h.optional(t.Speed)
		h.flag(t.Speed.Valid && s.PerHour())
	}
	if t.Metric == Straight && t.Detour.Valid {
		h.number(t.Detour.Decimal)
	}
	h.matrix(t.Distances)
	h.matrix(t.Times)
	if t.Metric == Road {
		h.roads(s)
	}
}
