package solver

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/solver/vrp"
)

// Method names a way to solve. The empty value is Auto.
type Method string

// The methods.
const (
	Auto      Method = "auto"
	GG        Method = "gg"
	GGM       Method = "gg-m"
	DL        Method = "dl"
	TwoCF     Method = "2cf"
	TwoCFM    Method = "2cf-m"
	Cuts      Method = "cuts"
	MTZ       Method = "mtz"
	CP        Method = "cp"
	Fleet     Method = "fleet"
	BCP       Method = "bcp"
	Heuristic Method = "heuristic"
)

// MethodInfo describes a method to someone who chooses one.
type MethodInfo struct {
	Method Method
	// Title is a short name, and Summary one plain sentence.
	Title, Summary string
	// MIP says that the method is one mixed-integer programme, which WriteModel can write.
	MIP bool
	// Relaxes says that Options.Relax applies.
	Relaxes bool

	handles feature
}

// feature is a set of things that a problem may have and a method may lack.
type feature uint

const (
	asymmetry feature = 1 << iota
	distanceLimit
	durationLimit
	windows
	mixedFleet
	together

	routeLimits = distanceLimit | durationLimit | windows
	everything  = asymmetry | routeLimits | mixedFleet | together
)

func (f feature) String() string {
	var names []string
	for bit, name := range []string{
		"distances that differ by direction", "a longest distance", "a longest duration", "time windows",
		"several vehicle types", "stops locked together",
	} {
		if f&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// Methods lists every method, in the order to offer them.
func Methods() []MethodInfo {
	return []MethodInfo{
		{Auto, "Automatic", "Finds a good plan at once, then proves it with whichever method suits the problem.", false, false, everything},
		{Heuristic, "Quick plan", "Finds very good plans fast at any size, but proves nothing.", false, false, everything},
		{BCP, "Branch-cut-and-price", "Builds the proof from whole routes; the strongest when there are many vehicles.", false, true, everything},
		{Cuts, "Capacity cuts", "Rules out groups of stops that get too few vehicles; the strongest when routes are long.", false, true, asymmetry | together},
		{Fleet, "Mixed-fleet flow", "One model for every rule at once, vehicle types included; for small problems.", true, true, everything},
		{TwoCFM, "Two-way flow, tightened", "The strongest of the compact models: two opposite flows with Gouveia's bounds.", true, true, 0},
		{TwoCF, "Two-way flow", "Sends two opposite flows along each road used (Pavlikov and Petersen).", true, true, 0},
		{GGM, "Load flow, tightened", "Follows the load on board, with Gouveia's tighter bounds.", true, true, asymmetry},
		{GG, "Load flow", "Follows the load on board along every leg (Gavish and Graves).", true, true, asymmetry},
		{DL, "Load labels", "Labels each stop with the load so far; small, but slow to prove (Desrochers and Laporte).", true, true, asymmetry},
		{MTZ, "Arrival times", "Labels each stop with its arrival time; good with tight time windows (Miller, Tucker and Zemlin).", true, true, asymmetry | routeLimits},
		{CP, "Constraint search", "Reasons about which stop can follow which; good at finding a plan under tight rules.", false, false, everything},
	}
}

// Info describes the method, and reports whether it exists.
func (m Method) Info() (MethodInfo, bool) {
	if m == "" {
		m = Auto
	}
	table := Methods()
	at := slices.IndexFunc(table, func(info MethodInfo) bool { return info.Method == m })
	if at < 0 {
		return MethodInfo{}, false
	}
	return table[at], true
}

// Fits returns nil if the method honours every constraint of a valid problem, and else an InputError that names
// the constraint and a method that does.
func (m Method) Fits(p *vrp.Problem) error {
	info, ok := m.Info()
	if !ok {
		var names []string
		for _, known := range Methods() {
			names = append(names, string(known.Method))
		}
		return &InputError{fmt.Errorf("there is no method %q; choose from %s", m, strings.Join(names, ", "))}
	}
	missing := features(p) &^ info.handles
	if info.handles&asymmetry == 0 && asymmetric(p) {
		missing |= asymmetry
	}
	if missing != 0 {
		return &InputError{fmt.Errorf("%s cannot handle %s; use %s, %s or %s", m, missing, Auto, BCP, Fleet)}
	}
	return nil
}

// features lists what the problem has, apart from asymmetry, which takes the whole matrix to find.
func features(p *vrp.Problem) (has feature) {
	add := func(f feature, present bool) {
		if present {
			has |= f
		}
	}
	add(mixedFleet, len(p.Vehicles) > 1)
	add(together, len(p.Together) > 0)
	for _, v := range p.Vehicles {
		add(distanceLimit, v.MaxDistance > 0)
		add(durationLimit, v.MaxDuration > 0)
	}
	for i, s := range p.Stops {
		add(windows, s.Window != nil && (i != vrp.Depot || s.Window.Close < vrp.Never))
	}
	return has
}

func asymmetric(p *vrp.Problem) bool {
	for i := range p.Stops {
		for j := range i {
			if max(p.Distance.At(i, j), vrp.Forbidden) != max(p.Distance.At(j, i), vrp.Forbidden) {
				return true
			}
		}
	}
	return false
}

// InputError marks a refusal that the caller can mend: a malformed problem, options that contradict each other, or a
// method that does not fit. Any other error from this package is a failure of the solver.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *InputError) Unwrap() error { return e.Err }
