package pen

import (
	"image/color"
	"regexp"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"milkrun/render/internal/canvas"
)

// Font is a size and a weight.
type Font struct {
	Size float64
	Bold bool
}

// Regular returns the plain font at a size.
func Regular(size float64) Font { return Font{Size: size} }

// Bold returns the bold font at a size.
func Bold(size float64) Font { return Font{Size: size, Bold: true} }

// Width returns the length of a line of text.
func (f Font) Width(text string) float64 { return canvas.Width(text, f.Size, f.Bold) }

// Shorten cuts text that is longer than width, and ends it with an ellipsis.
func (f Font) Shorten(text string, width float64) string {
	if f.Width(text) <= width+0.01 {
		return text
	}
	return strings.TrimRight(text[:f.fitting(text, "…", width)], " ") + "…"
}

// fitting returns how many bytes of a text fit a width with a tail after them. It never parts a letter from its marks.
func (f Font) fitting(text, tail string, width float64) int {
	const longest = 4096 // bytes, which is more than any line holds
	var cuts []int
	for i, r := range text[:min(len(text), longest)] {
		if !unicode.Is(unicode.M, r) || i == 0 {
			cuts = append(cuts, i)
		}
	}
	cuts = append(cuts, len(text))
	return cuts[sort.Search(len(cuts)-1, func(n int) bool { return f.Width(text[:cuts[n+1]]+tail) > width })]
}

// Wrap breaks text into lines no longer than width: at spaces, and inside a word only if it is longer than a line, then
// after a hyphen if it has one. A figure keeps its unit.
func (f Font) Wrap(text string, width float64) []string {
	var lines []string
	for _, word := range f.unbroken(text, width) {
		if last := len(lines) - 1; last >= 0 && f.Width(lines[last]+" "+word) <= width+0.01 {
			lines[last] += " " + word
			continue
		}
		for word != "" && f.Width(word) > width+0.01 {
			_, first := utf8.DecodeRuneInString(word)
			end := max(f.fitting(word, "", width), first)
			if hyphen := strings.LastIndexByte(word[:end], '-'); hyphen > 0 {
				end = hyphen + 1
			}
			lines, word = append(lines, word[:end]), word[end:]
		}
		if word != "" {
			lines = append(lines, word)
		}
	}
	return lines
}

var measure = regexp.MustCompile(`\d (?:kg|t|lb|l|m³|ft³|km|mi|h|min|km/h|mph)[.,;)]?$`)

// unbroken splits text at its spaces, but for those before a unit, if the two fit a width together.
func (f Font) unbroken(text string, width float64) (words []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(words) - 1; last >= 0 && measure.MatchString(words[last]+" "+word) && f.Width(words[last]+" "+word) <= width {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	return words
}

// Align is the share of a text's length that lies left of its position.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Text writes one line, with the middle of its capitals at the height of at.
func (p *Pen) Text(at Point, align Align, f Font, c color.NRGBA, text string) {
	if text == "" {
		return
	}
	if align != Left {
		at.X -= float64(align) * f.Width(text)
	}
	p.setColour(c)
	p.canvas.FillString(canvas.Face(f.Size, f.Bold), flip(at.Plus(0, 0.35*f.Size)), text)
}
