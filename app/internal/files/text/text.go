// Package text turns the bytes of a text file into a string, whichever way it was encoded.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sample is how many bytes a guess looks at.
const sample = 1 << 16

// mixed names UTF-8 into which text from an older file has been pasted.
const mixed = "a mix of UTF-8 and Windows-1252"

// Decode returns the text, without a byte-order mark and with every line ending as "\n", and the name of its encoding.
// Text that is not Unicode gets the Windows code page in which its words look most natural; see Guessed.
func Decode(data []byte) (text, name string, err error) {
	name, from := detect(data)
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", name, fmt.Errorf("the text is not valid %s: %w", name, err)
		}
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, "\ufeff"), "\x00\x1a")
	if bytes.Count(data, []byte{0}) > 1+len(data)/1000 {
		return "", name, errors.New("this is not a text file")
	}
	text = strings.ReplaceAll(string(data), "\x00", "")
	if name == mixed {
		text = mend(text)
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, name, nil
}

// Guessed reports whether an encoding that Decode named is a guess, of which the user should be told.
func Guessed(name string) bool { return !strings.HasPrefix(name, "UTF") }

func detect(data []byte) (string, encoding.Encoding) {
	var zeros [2]int
	head := data[:min(len(data), sample)]
	for at, b := range head {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }; {
	case marked("\xff\xfe\x00\x00") || marked("\x00\x00\xfe\xff"):
		return "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe") || marked("\xfe\xff") || zeros[1] > len(head)/8 && zeros[1] > 8*zeros[0]:
		return "UTF-16", utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case zeros[0] > len(head)/8 && zeros[0] > 8*zeros[1]:
		return "UTF-16", utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	case utf8.Valid(data):
		return "UTF-8", nil
	}
	if name, page := eastAsian(data); page != nil {
		return name, page
	}
	if mostlyUTF8(data) {
		return mixed, nil
	}
	return codePage(data)
}

// mostlyUTF8 reports whether well-formed characters beyond ASCII are at least as many as stray bytes. In a code page
// they come about only by chance.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

// mend reads each byte that is not UTF-8 as Windows-1252.
func mend(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}

// codePage picks the page that scores best, and the Western one in a tie.
func codePage(data []byte) (name string, page encoding.Encoding) {
	start := max(bytes.IndexFunc(data, func(r rune) bool { return r >= utf8.RuneSelf })-1, 0)
	data = data[start:min(len(data), start+sample)]
	best := 0
	for _, c := range []struct {
		name   string
		page   *charmap.Charmap
		common string
	}{
		{"Windows-1252", charmap.Windows1252, "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ"},
		{"Windows-1250", charmap.Windows1250, "áäąăćčçďéęěíłńňóöőřśšşťţúüůűýźżž"},
		{"Windows-1251", charmap.Windows1251, "оеаинтсрвлкмдпуя"},
		{"Windows-1253", charmap.Windows1253, "αοιετσνηυρπκμλςάέίόή"},
	} {
		if score := naturalness(data, c.page, c.common); page == nil || score > best {
			name, page, best = c.name, c.page, score
		}
	}
	return name, page
}

// naturalness counts a page's common letters, against what words do not do: mix scripts, string accented letters
// together, or hold symbols.
func naturalness(data []byte, page *charmap.Charmap, common string) int {
	score := 0
	at := func(i int) rune {
		if i < 0 || i >= len(data) {
			return ' '
		}
		return page.DecodeByte(data[i])
	}
	plain := func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
	accented := func(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) }
	for i, b := range data {
		if b < utf8.RuneSelf {
			continue
		}
		switch r, before, after := at(i), at(i-1), at(i+1); {
		case r == utf8.RuneError:
			score -= 5
		case r == '’' || unicode.IsSpace(r):
		case !unicode.IsLetter(r):
			if unicode.IsLetter(before) && unicode.IsLetter(after) {
				score -= 2
			}
		case !accented(r) && (plain(before) || plain(after)), accented(r) && accented(before) && accented(after),
			unicode.IsUpper(r) && unicode.IsLower(before), before == 'ς':
			score -= 2
		case strings.ContainsRune(common, unicode.ToLower(r)):
			score++
		}
	}
	return score
}
