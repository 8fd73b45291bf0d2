package solver

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/solver/internal/model"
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

	handles model.Rules
}

// Methods lists every method, in the order to offer them.
func Methods() []MethodInfo {
	return []MethodInfo{
		{Auto, "Automatic", "Finds a good plan at once, then proves it with whichever method suits the problem.", false, false, model.AllRules},
		{Heuristic, "Quick plan", "Finds very good plans fast at any size, but proves nothing.", false, false, model.AllRules},
		{BCP, "Branch-cut-and-price", "Builds the proof from whole routes; the strongest when there are many vehicles.", false, true, model.AllRules},
		{Cuts, "Capacity cuts", "Rules out groups of stops that get too few vehicles; the strongest when routes are long.", false, true, model.Asymmetry | model.Together},
		{Fleet, "Mixed-fleet flow", "One model for capacities, windows, route limits and vehicle types at once; for small problems.", true, true, model.Classic},
		{TwoCFM, "Two-way flow, tightened", "The strongest of the compact models: two opposite flows with Gouveia's bounds.", true, true, 0},
		{TwoCF, "Two-way flow", "Sends two opposite flows along each road used (Pavlikov and Petersen).", true, true, 0},
		{GGM, "Load flow, tightened", "Follows the load on board, with Gouveia's tighter bounds.", true, true, model.Asymmetry},
		{GG, "Load flow", "Follows the load on board along every leg (Gavish and Graves).", true, true, model.Asymmetry},
		{DL, "Load labels", "Labels each stop with the load so far; small, but slow to prove (Desrochers and Laporte).", true, true, model.Asymmetry},
		{MTZ, "Arrival times", "Labels each stop with its arrival time; good with tight time windows (Miller, Tucker and Zemlin).", true, true, model.Asymmetry | model.RouteLimits},
		{CP, "Constraint search", "Reasons about which stop can follow which; good at finding a plan under tight rules.", false, false, model.Classic},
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
	missing := model.RulesOf(p) &^ info.handles
	if info.handles&model.Asymmetry == 0 && asymmetric(p) {
		missing |= model.Asymmetry
	}
	switch {
	case model.RulesOf(p).Has(^model.Classic) && missing != 0:
		return &InputError{fmt.Errorf("%s cannot handle %s; use %s, %s or %s", info.Method, missing, Auto, BCP, Heuristic)}
	case missing != 0:
		return &InputError{fmt.Errorf("%s cannot handle %s; use %s, %s or %s", m, missing, Auto, BCP, Fleet)}
	}
	return nil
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
