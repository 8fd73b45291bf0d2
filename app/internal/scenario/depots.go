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

func (s *Scenario) parseDepot(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	if i := s.FindDepot(text); i >= 0 {
		return s.Stops[i].ID, nil
	}
	if among(text, "anywhere", "nowhere", "none", "open", "first stop", "last stop") {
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
	for _, word := range splitList(text) {
		i := s.FindDepot(word)
		if i < 0 {
			return nil, fmt.Errorf("there is no depot %q", word)
		}
		ids = append(ids, s.Stops[i].ID)
	}
	return ids, nil
}

// splitList reads "fridge, tail lift; crane", without repeats.
func splitList(text string) (list []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|", r) }) {
		if word = strings.TrimSpace(word); word != "" && !slices.Contains(list, word) {
			list = append(list, word)
		}
	}
	return list
}
