package scenario

import (
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/words"
)

// IsDepot reports whether a stop is the first depot or a further one.
func (s *Scenario) IsDepot(i int) bool { return i == 0 || s.Stops[i].Depot }

// Depots returns the indices of the depots. It takes O(n).
func (s *Scenario) Depots() []int {
	var depots []int
	for i := range s.Stops {
		if s.IsDepot(i) {
			depots = append(depots, i)
		}
	}
	return depots
}

// Path returns the indices of the stops through which a route goes, with its start, its reloads and its end. A start or
// an end that is nowhere is -1. Stops that are gone or skipped are passed over. index is Scenario.Indices.
func (s *Scenario) Path(r Route, index map[string]int) []int {
	start, end := s.Ends(s.Vehicles[max(s.VehicleIndex(r.Vehicle), 0)])
	path := make([]int, 0, len(r.Stops)+2)
	for _, id := range slices.Concat([]string{start}, r.Stops, []string{end}) {
		if i, ok := index[id]; ok && s.Stops[i].Skip == "" {
			path = append(path, i)
		} else if id == Nowhere {
			path = append(path, -1)
		}
	}
	return path
}

// IdleDepots returns the indices of the depots, among several, at which no vehicle starts, ends or reloads.
func (s *Scenario) IdleDepots() []int {
	depots := s.Depots()
	if len(depots) == 1 {
		return nil
	}
	return slices.DeleteFunc(depots, func(i int) bool {
		return slices.ContainsFunc(s.Vehicles, func(v Vehicle) bool {
			start, end := s.Ends(v)
			return start == s.Stops[i].ID || end == s.Stops[i].ID || slices.Contains(v.Reloads, s.Stops[i].ID)
		})
	})
}

// Station gives a depot vehicles of its own: a copy of each type that starts at the first depot, and ends there or nowhere.
func (s *Scenario) Station(depot int) {
	home, id := s.Stops[0].ID, s.Stops[depot].ID
	for _, v := range s.Vehicles {
		if start, end := s.Ends(v); start == home && (end == home || end == Nowhere) {
			name := v.Name
			v.Name = strings.NewReplacer(",", "", ";", "").Replace(name + " at " + s.Stops[depot].Label())
			v.Drivers, v.Start, v.End, v.Reloads = nil, id, words.If(end == Nowhere, end), renamed(map[string]string{home: id}, v.Reloads)
			if s.VehicleIndex(v.Name) >= 0 || len(s.Vehicles) == MaxVehicleTypes {
				continue
			}
			s.Vehicles = append(s.Vehicles, v)
			for i, stop := range s.Stops {
				if slices.Contains(stop.Allowed, name) {
					s.Stops[i].Allowed = append(slices.Clip(stop.Allowed), v.Name)
				}
			}
		}
	}
}

// SetDepot makes a customer a further depot, which keeps only its name, place, hours and details, or such a depot a customer.
func (s *Scenario) SetDepot(i int, depot bool) {
	if i == 0 || s.Stops[i].Depot == depot {
		return
	}
	old := s.Stops[i]
	s.follow(renaming{stops: map[string]string{old.ID: ""}})
	s.Stops[i] = Stop{
		ID: old.ID, Name: old.Name, Address: old.Address, Depot: depot, Place: old.Place, Row: old.Row,
		Open: old.Open, Close: old.Close, Doubt: old.Doubt, Details: old.Details,
	}
}

func (s *Scenario) checkDepots(ids ...string) error {
	for _, id := range ids {
		if i := s.Index(id); i < 0 || !s.IsDepot(i) {
			return fmt.Errorf("there is no depot %q", id)
		}
	}
	return nil
}

func sameWord(a, b string) bool { return a == b || words.Fold(a) == words.Fold(b) }

// lookUp returns the index of the first stop that suits and has the text as its id, or else as its name, or -1.
func (s *Scenario) lookUp(text string, suits func(i int) bool) int {
	if i := s.Index(text); i >= 0 && suits(i) {
		return i
	}
	for i := range s.Stops {
		if suits(i) && (sameWord(s.Stops[i].Name, text) || sameWord(s.Stops[i].ID, text)) {
			return i
		}
	}
	return -1
}

// FindDepot returns the index of the depot with an id or a name, or -1.
func (s *Scenario) FindDepot(text string) int { return s.lookUp(text, s.IsDepot) }

// depotText writes a start, an end or a place to reload as parseDepot reads it.
func (s *Scenario) depotText(id string) string {
	switch i := s.Index(id); {
	case id == Nowhere:
		return "anywhere"
	case i >= 0 && s.FindDepot(s.Stops[i].Label()) == i:
		return s.Stops[i].Label()
	}
	return id
}

func among(text string, choices ...string) bool {
	return slices.Contains(choices, strings.ToLower(text))
}

// MeansNowhere reports whether a typed start or end leaves the route open.
func MeansNowhere(text string) bool {
	return among(text, "anywhere", "nowhere", "none", "open", "first stop", "last stop")
}

func (s *Scenario) parseDepot(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	if i := s.FindDepot(text); i >= 0 {
		return s.Stops[i].ID, nil
	}
	if MeansNowhere(text) {
		return Nowhere, nil
	}
	var names []string
	for _, i := range s.Depots() {
		names = append(names, s.Stops[i].Label())
	}
	return "", fmt.Errorf("there is no depot %q; type %s", text, words.List(append(names[:min(len(names), 4)], "anywhere"), "or"))
}

func (s *Scenario) parseDepots(text string) (ids []string, err error) {
	if i := s.FindDepot(text); text != "" && i >= 0 {
		return []string{s.Stops[i].ID}, nil
	}
	switch {
	case among(text, "no", "none", "never"):
		return nil, nil
	case among(text, "yes", "all", "any", "anywhere"):
		for _, i := range s.Depots() {
			ids = append(ids, s.Stops[i].ID)
		}
		return ids, nil
	}
	for _, word := range SplitList(text) {
		i := s.FindDepot(word)
		if i < 0 {
			return nil, fmt.Errorf("there is no depot %q", word)
		}
		ids = append(ids, s.Stops[i].ID)
	}
	return ids, nil
}

// SplitList reads "fridge, tail lift; crane", without repeats.
func SplitList(text string) (list []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		if word = strings.TrimSpace(word); word != "" && !slices.Contains(list, word) {
			list = append(list, word)
		}
	}
	return list
}
