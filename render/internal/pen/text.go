package pen

import (
	"image/color"
	"strings"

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
	used := f.Width("…")
	for i, r := range text {
		if used += f.Width(string(r)); used > width {
			return strings.TrimRight(text[:i], " ") + "…"
		}
	}
	return text
}

// Wrap breaks text at spaces into lines no longer than width. A word that is longer is shortened.
func (f Font) Wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && f.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, f.Shorten(word, width))
		}
	}
	return lines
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
