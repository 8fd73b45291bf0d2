package table

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// meaning is a field that a heading may stand for.
type meaning struct {
	field Field
	doubt int // the lower, the surer
	vague bool
}

var meanings = sync.OnceValue(func() map[string][]meaning {
	all := map[string][]meaning{}
	for _, f := range Fields() {
		vague := false
		for rank, word := range strings.Fields(fields[f].headings) {
			if word == "|" {
				vague = true
				continue
			}
			if vague {
				rank += 200
			}
			all[headingKey(word)] = append(all[headingKey(word)], meaning{f, rank, vague})
		}
	}
	return all
})

var spelledOut = strings.NewReplacer("ß", "ss", "ł", "l", "ø", "o", "ς", "σ")

// headingKey reduces a heading to its letters and digits, in lower case and without accents.
func headingKey(heading string) string {
	return spelledOut.Replace(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(heading)))
}

var (
	// Words that say whose the value is, or what it is measured in, and nothing of what it is.
	owners = strings.Fields(`customer cust client cliente kunden kunde klant order job stop delivery shipto shipping dropoff
		destination dest location loc site store shop node point place gps geo total liefer livraison entrega consegna
		delcliente duclient numberof noof`)
	units = strings.Fields(`kg kgs lb lbs t l m3 m km pcs units pallets minutes minuten mins min seconds secs sec s hours hrs h
		degrees deg dd wgs84 decimal hhmm`)
	bracketed = regexp.MustCompile(`^(.*?)[(\[](.*?)[)\]]`)
)

// meaningsOf returns the fields that a heading may stand for: "Demand", "Order weight (kg)" and "demand_kg" are alike.
func meaningsOf(heading string) []meaning {
	if heading == "" || len(heading) > 100 {
		return nil
	}
	var found []meaning
	try := func(key string, doubt int) {
		for _, m := range meanings()[key] {
			// "Customer ID" is an id, but "Stop A" is no closing time.
			if doubt == 0 || len(key) > 2 || !m.vague {
				found = append(found, meaning{m.field, m.doubt + doubt, m.vague})
			}
		}
	}
	keys := []string{headingKey(heading)}
	if m := bracketed.FindStringSubmatch(plain(heading)); m != nil {
		keys = append(keys, headingKey(m[1]))
		if inner := headingKey(m[2]); len(inner) > 2 && secondsIn(inner) == 0 {
			try(inner, 120) // GPS (Latitude)
		}
	}
	for _, key := range keys {
		for _, bare := range without(key, units, false) {
			for i, core := range without(bare, owners, true) {
				try(core, 20*min(i, 1)+min(len(key)-len(bare), 1))
			}
		}
	}
	return found
}

// without returns the key, then what is left of it without each of the words at its end or, if asked, its start.
func without(key string, words []string, start bool) []string {
	left := []string{key}
	for _, word := range words {
		if rest, ok := strings.CutPrefix(key, word); ok && start {
			left = append(left, rest)
		}
		// Single letters go only from long words: "Names" is a name, but "Not" is no number.
		if rest, ok := strings.CutSuffix(key, word); ok && (len(word) > 1 || len(rest) > 3 || rest == "x" || rest == "y") {
			left = append(left, rest)
		}
	}
	return left
}

// timeUnit returns the seconds in the unit of time that ends a heading, as in "Service (s)", or zero.
func timeUnit(heading string) int {
	words := strings.FieldsFunc(plain(heading), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) > 1 {
		return secondsIn(strings.ToLower(words[len(words)-1]))
	}
	for _, unit := range []string{"seconds", "secs", "sec", "minutes", "mins", "min", "hours"} {
		if rest, ok := strings.CutSuffix(headingKey(heading), unit); ok && rest != "" {
			return secondsIn(unit)
		}
	}
	return 0
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[headingKey(word)] = true
	}
	return set
}

var (
	depotWords = wordSet(`depot warehouse hub base dc distributioncentre distributioncenter lager zentrallager entrepot deposito
		almacen magazzino armazem magazijn magazyn baza sklad склад депо αποθηκη 仓库`)
	yesWords   = wordSet("x y yes true ja j oui si sim tak да ναι wahr vrai verdadero vero waar")
	totalWords = wordSet(`total totals grandtotal subtotal sum summe gesamt gesamtsumme gesamtergebnis zwischensumme ergebnis
		totaux totalgeneral soustotal somme totale totaal suma soma razem summa celkem yhteensa итого всего συνολο 合计 合計`)
	nothingWords = wordSet("na nan null none any all anytime")
	kindWords    = wordSet("type kind role category nodetype typ art tipo soort тип")
)

// isDepotWord reports whether a cell says "depot" and no more, give or take a number.
func isDepotWord(cell string) bool {
	return len(cell) < 40 && depotWords[strings.TrimRight(headingKey(cell), "0123456789")]
}

// isNothing reports whether a cell of an optional column is empty, or says so with a dash or "n/a".
func isNothing(cell string) bool {
	if cell == "" || len(cell) > 8 || (cell[0] >= '0' && cell[0] <= '9') {
		return cell == ""
	}
	key := strings.TrimPrefix(headingKey(cell), "#")
	return key == "" && !strings.ContainsAny(cell, "#?") || nothingWords[key]
}

// hasWord reports whether one of a cell's words is in a set.
func hasWord(cell string, set map[string]bool) bool {
	for word := range strings.FieldsFuncSeq(cell, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if set[headingKey(word)] {
			return true
		}
	}
	return false
}
