package gazetteer

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// word is a word or a number of an address, folded. Commas divide an address into parts.
type word struct {
	text string
	part int
}

func (w word) isNumber() bool { return isDigit(rune(w.text[0])) }

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

var (
	plainLetters = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "a", "œ", "o", "ł", "l", "đ", "d", "ħ", "h", "ı", "i", "ς", "σ",
		"ae", "a", "oe", "o", "ue", "u", "'", "", "’", "", "–", "-", "º", "", "ª", "", "°", "")
	ordinal = regexp.MustCompile(`^(\d+)(st|nd|rd|th)$`)
)

// fold splits text into words without case, accents or punctuation. An umlaut and its spelling with e come out alike. A
// number keeps the hyphens and strokes between its digits.
func fold(text string) []word {
	runes := slices.DeleteFunc([]rune(norm.NFD.String(strings.ToLower(text))), func(r rune) bool { return unicode.Is(unicode.Mn, r) })
	runes = []rune(plainLetters.Replace(string(runes)) + " ")
	var words []word
	start, part := 0, 0
	for i, r := range runes {
		inNumber := i > start && isDigit(runes[start])
		inWord := unicode.IsLetter(r) || unicode.IsMark(r) || isDigit(r) || inNumber && (r == '-' || r == '/') && isDigit(runes[i+1])
		glued := isDigit(r) && !inNumber && i-start > 2 && !isDigit(runes[i-1]) && !slices.ContainsFunc(runes[start:i], isDigit) // Landstr5
		if inWord && !glued {
			continue
		}
		if text := string(runes[start:i]); inNumber {
			words = append(words, word{ordinal.ReplaceAllString(text, "$1"), part})
		} else if text != "" {
			words = append(words, word{text, part})
		}
		if start = i + 1; glued {
			start = i
		}
		if r == ',' || r == ';' || r == '\n' {
			part++
		}
	}
	return words
}

// pairs reads "short=long" pairs, with the long form folded.
func pairs(list string) map[string]string {
	table := map[string]string{}
	for pair := range strings.FieldsSeq(list) {
		short, long, _ := strings.Cut(pair, "=")
		table[plainLetters.Replace(short)] = plainLetters.Replace(long)
	}
	return table
}

// The forms to which words are brought, anywhere in a name or only at its start. Words of no weight become nothing.
var (
	anywhere = pairs(`st=street str=strasse rd=road ave=avenue av=avenue avda=avenue avenida=avenue blvd=boulevard bd=boulevard
		dr=drive ln=lane pl=place platz=place plaza=place ct=court sq=square ter=terrace pkwy=parkway hwy=highway expy=expressway
		tpke=turnpike cres=crescent cl=close cir=circle gdns=gardens mt=mount n=north s=south e=east w=west ne=northeast nw=northwest
		se=southeast sw=southwest tv=travessa trav=travessa lg=largo pc=praca estr=estrada rte=route chem=chemin imp=impasse
		sta=santa sto=santo ste=sainte sankt=saint prof=professor first=1 second=2 third=3 fourth=4 fifth=5 sixth=6 seventh=7
		eighth=8 ninth=9 tenth=10 de= da= do= das= dos= du= des= del= of= the=`)
	atStart = pairs(`st=saint dr=doctor doktor=doctor doutor=doctor r=rua c=calle v=via ul=ulica`)
)

// keyOf returns the form under which a name is filed: its words written out and run together, since people differ on
// spaces and hyphens.
func keyOf(words []word) string {
	var key []byte
	for i, w := range words {
		text := w.text
		if long, ok := atStart[text]; ok && i == 0 && len(words) > 1 {
			text = long
		} else if long, ok := anywhere[text]; ok && len(words) > 1 {
			text = long
		} else if strings.HasSuffix(text, "str") && len(text) > 3 {
			text += "asse"
		}
		if i > 0 && w.isNumber() && words[i-1].isNumber() {
			key = append(key, ' ')
		}
		key = append(key, text...)
	}
	return string(key)
}

// code returns a house number or a postcode as it is compared.
func code(text string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// digits returns the numbers in a key.
func digits(key string) string {
	return strings.Join(strings.FieldsFunc(key, func(r rune) bool { return !isDigit(r) }), " ")
}
