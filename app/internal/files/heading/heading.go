// Package heading reads the headings of planners' tables word by word, in many languages.
//
// Parse turns a heading into concepts, by lexicon.txt: "TimeWindowStart1", "janela_inicio" and "Zeitfensterbeginn" all
// hold window and start. A Pattern then scores how well those concepts name a field.
package heading

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

//go:embed lexicon.txt
var lexiconText string

// groups are concepts that stand for several others.
var groups = map[string][]string{
	"mass":     {"kg", "g", "t", "lb"},
	"bulk":     {"l", "m³", "ft³", "gal"},
	"loadunit": {"kg", "g", "t", "lb", "l", "m³", "ft³", "gal"},
	"timeunit": {"second", "minute", "hour"},
}

var spelledUmlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")

// lexicon maps each word's Key to its concepts.
var lexicon = sync.OnceValue(func() map[string][]string {
	all := map[string][]string{}
	var concepts []string
	for line := range strings.Lines(lexiconText) {
		for word := range strings.FieldsSeq(line) {
			if word == "#" {
				break
			}
			if concept, opens := strings.CutSuffix(word, ":"); opens {
				concepts = []string{concept}
				for group, members := range groups {
					if slices.Contains(members, concept) {
						concepts = append(concepts, group)
					}
				}
				continue
			}
			for _, key := range slices.Compact([]string{Key(word), Key(spelledUmlauts.Replace(word))}) {
				all[key] = append(all[key], concepts...)
			}
		}
	}
	return all
})

var spelledOut = strings.NewReplacer("ß", "ss", "ł", "l", "ø", "o", "ς", "σ", "ı", "i", "đ", "d")

// Key reduces a text to its letters and digits, in lower case and without accents.
func Key(text string) string {
	return spelledOut.Replace(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text)))
}

// Heading is a heading, or any short text, as words.
type Heading []word

type word struct {
	text string
	// concepts holds all that the word may mean. It is empty for a word that is not known, and for a number.
	concepts []string
}

func (w word) is(concept string) bool { return slices.Contains(w.concepts, concept) }

func (w word) number() (int, bool) {
	n, err := strconv.Atoi(w.text)
	return n, err == nil
}

var signs = strings.NewReplacer(" (s)", " sec", " [s]", " sec", "'s ", " ", "’s ", " ", "#1", " 1", "#2", " 2", "#3", " 3", "#4", " 4", "#", " no ", "€", " eur ", "$", " currency ", "£", " gbp ", "%", " percent ")

// Parse takes a heading apart. One too long to be a heading has no words.
func Parse(text string) (h Heading) {
	if len(text) > 160 {
		return nil
	}
	parts := split(signs.Replace(norm.NFKD.String(text)))
	for len(parts) > 0 {
		size := min(len(parts), 3)
		for ; size > 1 && lexicon()[strings.Join(parts[:size], "")] == nil; size-- {
		}
		h, parts = append(h, wordsOf(strings.Join(parts[:size], ""))...), parts[size:]
	}
	// The "de" of "Hora de entrega" is no "from", but that of "Hora de" is; the "no" of "Tempo no local" is no number.
	last := len(h) - 1
	for last > 0 && (h[last].concepts == nil || h[last].is("filler") && len(h[last].concepts) == 1) {
		last--
	}
	for i := 0; i < last; i++ {
		if h[i].is("filler") && utf8.RuneCountInString(h[i].text) < 4 || i > 0 && h[i].text == "no" {
			h[i].concepts = []string{"filler"}
		}
	}
	return h
}

// split cuts a text at whatever is no letter or digit, between letters and digits, and before the capitals of camelCase.
func split(text string) (parts []string) {
	runes := slices.DeleteFunc([]rune(text), unicode.IsMark)
	start := 0
	for i := 1; i <= len(runes); i++ {
		if i == len(runes) || unicode.IsLetter(runes[i-1]) != unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i-1]) != unicode.IsDigit(runes[i]) ||
			unicode.IsUpper(runes[i]) && (unicode.IsLower(runes[i-1]) || i+2 < len(runes) && unicode.IsLower(runes[i+1]) && unicode.IsLower(runes[i+2])) {
			if key := Key(string(runes[start:i])); key != "" {
				parts = append(parts, key)
			}
			start = i
		}
	}
	return parts
}

var (
	endings = strings.Fields("s es e en n i a o u ow ami si et")
	// shortParts are the only words of one or two letters that are looked for within a longer one.
	shortParts = strings.Fields("id no nr tw to kg km of at de x y")
)

// lookUp returns the concepts of a word, which may have an ending.
func lookUp(key string) []string {
	if concepts := lexicon()[key]; concepts != nil {
		return concepts
	}
	runes := []rune(key)
	for cut := len(runes) - 1; cut >= max(len(runes)-3, 3); cut-- {
		stem, ending := string(runes[:cut]), string(runes[cut:])
		if concepts := lexicon()[stem]; concepts != nil &&
			(ending == "s" || cut > 3 && (slices.Contains(endings, ending) || unicode.Is(unicode.Cyrillic, runes[0]))) {
			return concepts
		}
	}
	return nil
}

// wordsOf reads one run of letters, which may be several words written together.
func wordsOf(key string) []word {
	const longest = 32 // letters; the search below takes the square of that
	if concepts := lookUp(key); concepts != nil || key[0] <= '9' || utf8.RuneCountInString(key) > longest {
		return []word{{key, concepts}}
	}
	// best[i] is the cheapest reading of the first i letters. Only a word long enough to be no accident may have
	// letters that are not known beside it.
	type reading struct {
		words []word
		cost  int
		loose bool // it ends in a short word
	}
	runes := []rune(key)
	best := make([]*reading, len(runes)+1)
	best[0] = new(reading)
	for end := 1; end <= len(runes); end++ {
		for start, before := range best[:end] {
			if before == nil {
				continue
			}
			part := string(runes[start:end])
			next := reading{cost: before.cost + 2, loose: end-start < 5 && runes[start] < 0x2e80} // ideographs are words by themselves
			w := word{part, lookUp(part)}
			afterUnknown := start > 0 && before.words[len(before.words)-1].concepts == nil
			if w.concepts == nil || next.loose && end-start < 3 && !slices.Contains(shortParts, part) {
				if before.loose || afterUnknown || end-start < 3 && runes[start] < 0x2e80 {
					continue
				}
				w.concepts, next.cost, next.loose = nil, before.cost+5+2*(end-start), false
			} else if next.loose && afterUnknown {
				continue
			}
			if best[end] == nil || next.cost < best[end].cost {
				next.words = append(slices.Clone(before.words), w)
				best[end] = &next
			}
		}
	}
	if whole := best[len(runes)]; whole != nil {
		return whole.words
	}
	return []word{{text: key}}
}

// Has reports whether some word has one of the concepts.
func (h Heading) Has(concepts ...string) bool {
	return slices.ContainsFunc(h, func(w word) bool { return slices.ContainsFunc(concepts, w.is) })
}

// Only reports whether there are words, and each has one of the concepts.
func (h Heading) Only(concepts ...string) bool {
	return len(h) > 0 && !slices.ContainsFunc(h, func(w word) bool { return !slices.ContainsFunc(concepts, w.is) })
}

// Known reports whether every word is in the lexicon, or is a small number after the first.
func (h Heading) Known() bool {
	for i, w := range h {
		if n, isNumber := w.number(); w.concepts == nil && (!isNumber || i == 0 || n > 9) {
			return false
		}
	}
	return true
}

// Silent reports whether the heading says nothing of what its column holds.
func (h Heading) Silent() bool {
	return !slices.ContainsFunc(h, func(w word) bool { return w.concepts != nil && !slices.ContainsFunc(idle, w.is) })
}

// Alike reports whether two headings differ in one word at most, as the halves of a pair do.
func Alike(a, b Heading) bool {
	different := 0
	for i := range min(len(a), len(b)) {
		if a[i].text != b[i].text {
			different++
		}
	}
	return len(a) == len(b) && different <= 1
}

// Leads reports whether a concept comes before another, which must be there too.
func (h Heading) Leads(first, second string) bool {
	at := slices.IndexFunc(h, func(w word) bool { return w.is(first) })
	return at >= 0 && h[at+1:].Has(second)
}

// last returns the concept, out of some, that the heading names last.
func (h Heading) last(concepts ...string) string {
	for _, w := range slices.Backward(h) {
		if at := slices.IndexFunc(concepts, w.is); at >= 0 {
			return concepts[at]
		}
	}
	return ""
}

// Seconds returns the seconds in the unit of time that the heading names, or zero.
func (h Heading) Seconds() int {
	if len(h) > 1 && (h[0].is("least") || h[0].is("time")) { // "Min time", "Hr inicio"
		h = h[1:]
	}
	return map[string]int{"second": 1, "minute": 60, "hour": 3600}[h.last(groups["timeunit"]...)]
}

// Currency returns the code of the currency that the heading names, or "".
func (h Heading) Currency() string {
	at := slices.IndexFunc(h, func(w word) bool { return w.is("currency") && len(w.text) == 3 })
	if at < 0 {
		return ""
	}
	return strings.ToUpper(h[at].text)
}

// Length returns the unit of distance that the heading names: km, mi, m or "".
func (h Heading) Length() string {
	return map[string]string{"km": "km", "kmh": "km", "mile": "mi", "mph": "mi", "m": "m"}[h.last("km", "kmh", "mile", "mph", "m")]
}

// Load returns the unit of load that the heading names, as package scenario spells it, and its kind. "Weight" has a kind
// and no unit.
func (h Heading) Load() (unit, kind string) {
	switch unit = h.last(groups["loadunit"]...); {
	case slices.Contains(groups["mass"], unit) || unit == "" && h.Has("weight"):
		return unit, "weight"
	case unit != "" || h.Has("volume"):
		return unit, "volume"
	}
	kind = h.last("pallets", "pieces")
	for _, w := range h {
		if kind == "pieces" && slices.Contains([]string{"boxes", "crates", "parcels", "packages", "cartons", "cases", "bags"}, w.text) {
			return w.text, kind
		}
	}
	return kind, kind
}

// Means reports whether a word, given as its Key, has a concept as it stands.
func Means(key, concept string) bool { return slices.Contains(lexicon()[key], concept) }

// Turn returns the place of the heading's column in a series, such as 2 for "Window 2" or "Afternoon opening", and else 1.
func (h Heading) Turn() int {
	for _, w := range h {
		if n, ok := w.number(); ok && n > 0 && n < 10 {
			return n
		}
	}
	if h.Has("also") {
		return 2
	}
	return 1
}
