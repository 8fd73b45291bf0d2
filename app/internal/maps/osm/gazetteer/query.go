package gazetteer

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"milkrun/app/internal/maps"
)

// What speaks against a reading. A street without the house is likelier than a misspelt street with it, and a misspelt
// name likelier than one with a word left over.
const (
	costEstimate  = 5
	costSpareWord = 6
	costPostcode  = 10
	costNoHouse   = 15
	costTypo      = 20
	costPartName  = 25
	costElsewhere = 40
	costOnlyTown  = 60
)

// leniency is how far a key may be from what was typed.
type leniency int

const (
	exactly leniency = iota
	loosely
	asTyped
)

const mostWords, longestName = 24, 8

// span is a run of words, from its first up to its end.
type span struct{ first, end int }

// set returns a bit for each word.
func (s span) set() uint32 { return 1<<s.end - 1<<s.first }

type query struct {
	g     *Gazetteer
	words []word
	// towns holds the runs of words that name a town.
	towns []found
}

// found is a run of words that is a key.
type found struct {
	span
	hit
	// known says that the words are a key as they stand.
	known bool
}

// reading is one way to understand the address.
type reading struct {
	spot  spot
	key   int32
	cost  int
	doubt string
	// numberFirst says that the house's number was written before the street.
	numberFirst bool
}

func (r *reading) against(cost int, doubt string) {
	r.cost, r.doubt = r.cost+cost, cmp.Or(r.doubt, doubt)
}

func newQuery(g *Gazetteer, text string) *query {
	var words []word
	all := fold(text)
	for i, w := range all[:min(len(all), mostWords)] {
		if i+1 == len(all) || !all[i+1].isNumber() || !slices.Contains([]string{"no", "nr", "num"}, w.text) {
			words = append(words, w)
		}
	}
	return &query{g: g, words: words}
}

// find returns the runs of words that are keys of an index.
func (q *query) find(x *index, how leniency) []found {
	var all []found
	for first := range q.words {
		for end := first + 1; end <= min(len(q.words), first+longestName) && q.words[end-1].part == q.words[first].part; end++ {
			key := keyOf(q.words[first:end])
			hits := x.exact(key)
			known := hits != nil
			if how != exactly && x != &q.g.landmarks {
				hits = append(hits, x.similar(key)...)
			}
			if how == asTyped && !q.words[end-1].isNumber() && (end == len(q.words) || q.words[end].isNumber()) {
				last := q.words[end-1].text // unfinished, and so no abbreviation
				hits = append(hits, x.completions(strings.TrimSuffix(keyOf(append(q.words[first:end-1:end-1], word{text: "?"})), "?")+last)...)
			}
			for _, h := range hits {
				all = append(all, found{span{first, end}, h, known})
			}
		}
	}
	return all
}

// read returns the readings of the address, the best first.
func (q *query) read(how leniency) []reading {
	q.towns = q.find(&q.g.towns, how)
	var readings []reading
	for _, f := range q.find(&q.g.streets, how) {
		readings = q.readStreet(readings, f, how == asTyped)
	}
	for _, x := range []*index{&q.g.towns, &q.g.landmarks} {
		for _, f := range q.find(x, how) {
			for _, s := range x.spots.At(f.key) {
				r := reading{spot: s, key: -1}
				switch {
				case how == asTyped:
					r.cost = [...]int{landmark: costNoHouse + 3, district: costNoHouse - 3, town: 0}[s.kind]
				case s.kind == landmark && slices.ContainsFunc(q.towns, func(t found) bool { return t.span == f.span && t.known }):
					continue // a station or a hotel that is named after the town is not what was meant
				case s.kind == landmark:
					r.against(2*costNoHouse, "only a place of that name was found")
				default:
					r.against(costOnlyTown, maps.DoubtArea)
				}
				readings = append(readings, q.weigh(r, f, 0))
			}
		}
	}
	slices.SortStableFunc(readings, byCost)
	return readings
}

func (q *query) readStreet(readings []reading, f found, typing bool) []reading {
	numbers := q.numbersBeside(f.span)
	for _, s := range q.g.streets.spots.At(f.key) {
		if s.kind == street {
			r := reading{spot: s, key: f.key}
			r.against(costNoHouse, maps.DoubtStreet)
			readings = append(readings, q.weigh(r, f, 0))
			continue
		}
		own := q.g.texts.At(s.number)
		for _, n := range numbers {
			r := reading{spot: s, key: f.key, numberFirst: n.first < f.first}
			switch {
			case string(own) == n.text && s.kind == estimate:
				r.against(costEstimate, "placed by the numbers around it")
			case string(own) == n.text:
			case string(own) == n.plain || typing && strings.HasPrefix(string(own), n.text):
				r.against(costNoHouse-1, "only a similar house number was found")
			default:
				continue
			}
			readings = append(readings, q.weigh(r, f, n.set()))
		}
	}
	return readings
}

// houseNumber is a number in the address, with any letter after it and plain.
type houseNumber struct {
	span
	text, plain string
}

// numbersBeside returns the numbers just before and after a street's name.
func (q *query) numbersBeside(name span) []houseNumber {
	var numbers []houseNumber
	isLetter := func(i int) bool {
		return i > 0 && i < len(q.words) && q.words[i].part == q.words[i-1].part && utf8.RuneCountInString(q.words[i].text) == 1 && !q.words[i].isNumber()
	}
	before, after := span{name.first - 1, name.first}, span{name.end, name.end + 1}
	if isLetter(before.first) {
		before.first--
	}
	if isLetter(after.end) {
		after.end++
	}
	for _, s := range []span{before, after} {
		if s.first >= 0 && s.end <= len(q.words) && q.words[s.first].isNumber() {
			n := houseNumber{span: s}
			for _, w := range q.words[s.first:s.end] {
				n.text += w.text
			}
			n.plain = strings.TrimRightFunc(n.text, func(r rune) bool { return !isDigit(r) })
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// weigh adds what the spelling of the name, and the words that are neither name nor number, say against a reading.
func (q *query) weigh(r reading, name found, number uint32) reading {
	used := name.set() | number
	inTown, elsewhere := q.matchTown(&r, &used)
	inPostcode := q.matchPostcode(r.spot, &used)
	if elsewhere {
		r.against(costElsewhere, "found only in another town")
	}
	for i, w := range q.words {
		switch {
		case used>>i&1 == 1:
		case !w.isNumber() && w.part == q.words[name.first].part && (i == name.first-1 || i == name.end):
			r.against(costPartName, "only a part of the name matches")
		case len(digits(w.text)) >= 4 && r.spot.postcode != 0 && !inPostcode:
			r.against(costPostcode, "the postcode differs")
		case !inTown && !inPostcode && (!w.isNumber() || len(w.text) >= 4):
			r.against(costSpareWord, "the town is not on this map")
		case !w.isNumber():
			r.cost += costSpareWord
		case r.spot.kind <= estimate && w.part == q.words[name.first].part && len(w.text) < 4:
			r.against(costSpareWord, "the address has another number too")
		}
	}
	if name.partial {
		r.cost++
	}
	// A slip is forgiven if the rest bears the reading out, and what was typed is not itself a street's name.
	if r.cost += costTypo * name.edits; name.edits > 1 || name.edits == 1 && (name.known || !inTown && !inPostcode) {
		r.against(0, "the name is spelt differently")
	}
	return r
}

// matchTown uses up the words that name the spot's town or district. It reports whether any do, or only name another.
func (q *query) matchTown(r *reading, used *uint32) (in, elsewhere bool) {
	taken, least := *used, costElsewhere
	for _, t := range q.towns {
		if t.set()&taken != 0 || t.known && t.edits > 0 {
			continue
		}
		elsewhere = elsewhere || t.edits == 0 && !t.partial
		for _, m := range q.g.localities.At(r.spot.locality) {
			if string(q.g.texts.At(m.key)) == string(q.g.towns.keys.At(t.key)) {
				in, least = true, min(least, int(m.cost)+t.edits)
				*used |= t.set()
			}
		}
	}
	if in {
		r.cost += least
	}
	return in, elsewhere && !in
}

// matchPostcode uses up the one or two words that are the spot's postcode, or its first part.
func (q *query) matchPostcode(s spot, used *uint32) bool {
	if s.postcode == 0 {
		return false
	}
	own := code(q.g.texts.Text(s.postcode))
	for i, w := range q.words {
		run := span{i, i + 1}
		switch head, _, _ := strings.Cut(w.text, "-"); {
		case i+1 < len(q.words) && w.text+q.words[i+1].text == own:
			run.end++
		case w.text != own && head != own && !strings.HasPrefix(own, w.text+"-"):
			continue
		}
		if run.set()&*used == 0 {
			*used |= run.set()
			return true
		}
	}
	return false
}
