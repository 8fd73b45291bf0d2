package render

import (
	"image/color"
	"slices"

	qrcode "github.com/skip2/go-qrcode"

	"milkrun/render/internal/pen"
)

// Manifest lists the calls of a route for its driver. Nothing in it is ever cut short.
type Manifest []Delivery

// Delivery is a call of a Manifest.
type Delivery struct {
	// Number is its turn. One without a number, such as the way home, has no box to tick.
	Number string
	// Name heads the lines that say where to go and what to know. The first of Times and of Amounts stands out.
	// Reference closes them, in small print.
	Name, Reference       string
	Lines, Times, Amounts []string
	// Link, if it is not empty, is printed as a QR code, which can also be clicked.
	Link string
	// Stressed, if it is not zero, is how many of Amounts stand out. They then say themselves what is to be done.
	Stressed int
}

// Beside is figures on the left of a picture.
type Beside struct {
	Facts   Facts
	Picture Picture
	// Height, if it is more than the figures need, makes the picture so tall.
	Height float64
}

func (b Beside) typeset(s *typesetter) {
	const factsWidth = 300
	box := s.take(max(3*factHeight+12, b.Height))
	b.Facts.drawGrid(&s.Pen, pen.Box{X: box.X, Y: box.Y, W: factsWidth, H: box.H}, 2, 19)
	drawFramed(&s.painter, b.Picture, pen.Box{X: box.X + factsWidth, Y: box.Y, W: box.W - factsWidth, H: box.H})
	s.y += blockGap / 2
}

// The columns of a manifest, and the height of a line.
const (
	numberWidth, timesWidth, amountsWidth, codeSide, tickWidth = 28, 96, 84, 58, 92
	manifestLine                                               = 16
)

// styledLine is a line of text that is ready to be written.
type styledLine struct {
	text  string
	font  pen.Font
	muted bool
}

func wrapped(width float64, font pen.Font, muted bool, texts ...string) (lines []styledLine) {
	for _, text := range texts {
		for _, line := range font.Wrap(text, width) {
			lines = append(lines, styledLine{line, font, muted})
		}
	}
	return lines
}

func figures(width float64, texts []string, stressed int) []styledLine {
	first := min(len(texts), max(stressed, 1))
	return append(wrapped(width, pen.Bold(13), false, texts[:first]...), wrapped(width, pen.Regular(11), true, texts[first:]...)...)
}

func (m Manifest) typeset(s *typesetter) {
	room := func(width float64, used func(Delivery) bool) float64 {
		if slices.ContainsFunc(m, used) {
			return width
		}
		return 0
	}
	tick := pageMargin + textWidth - tickWidth
	code := tick - room(codeSide+12, func(d Delivery) bool { return d.Link != "" })
	goods, goodsWidth := "Deliver", float64(amountsWidth)
	if slices.ContainsFunc(m, func(d Delivery) bool { return d.Stressed > 0 }) {
		goods, goodsWidth = "Goods", 2*amountsWidth
	}
	amounts := code - room(goodsWidth, func(d Delivery) bool { return d.Amounts != nil })
	times := amounts - room(timesWidth, func(d Delivery) bool { return d.Times != nil })
	lefts := [...]float64{pageMargin, pageMargin + numberWidth, times, amounts, code, tick, tick + tickWidth}
	headed := 0 // the page that has the headings
	for _, d := range m {
		where := times - lefts[1] - 12
		cells := [][]styledLine{
			wrapped(numberWidth, pen.Bold(13), false, d.Number),
			slices.Concat(wrapped(where, pen.Bold(13), false, d.Name), wrapped(where, cellFont, false, d.Lines...),
				wrapped(where, pen.Regular(11), true, d.Reference)),
			figures(timesWidth-8, d.Times, 1), figures(goodsWidth-8, d.Amounts, d.Stressed),
		}
		least := 0.0
		if d.Link != "" {
			least = codeSide
		} else if d.Number != "" {
			least = 2 * manifestLine
		}
		s.flow(cells, manifestLine, least, 14, func() {
			if headed != s.page {
				headed = s.page
				s.headings(lefts[:], "No.", "Stop", "Arrive", goods, "Map", "Received")
			}
		}, func(c int, y float64) (pen.Point, pen.Align) { return pen.Point{X: lefts[c], Y: y}, pen.Left }, func(box pen.Box) {
			s.drawCode(pen.Box{X: code, Y: box.Y + 7, W: codeSide, H: codeSide}, d.Link)
			if d.Number != "" {
				s.Panel(pen.Box{X: tick, Y: box.Y + 8, W: 15, H: 15}, 2, s.Muted)
				s.Rect(pen.Box{X: tick, Y: box.Y + 7 + least, W: tickWidth, H: 0.7}, s.Muted)
			}
		})
	}
	s.y += blockGap
}

// headings writes the titles of the columns that have a width.
func (s *typesetter) headings(lefts []float64, titles ...string) {
	box := s.take(tableRow)
	for c, title := range titles {
		if lefts[c] < lefts[c+1] {
			s.Text(pen.Point{X: lefts[c], Y: box.Centre().Y}, pen.Left, columnFont, s.Muted, title)
		}
	}
	s.Rect(pen.Box{X: box.X, Y: box.Y + box.H - 1, W: box.W, H: 1}, s.Rule)
}

// flow writes a row of cells, at least so high, with a rule under it. The row stays on one page unless it is taller than
// any. head may first write the columns' headings, place says where a cell's line goes, and mark adds to the row's start.
func (s *typesetter) flow(cells [][]styledLine, pitch, least, padding float64, head func(),
	place func(cell int, y float64) (pen.Point, pen.Align), mark func(pen.Box),
) {
	count := 1
	for _, lines := range cells {
		count = max(count, len(lines))
	}
	for first := 0; first < count; least = 0 {
		s.need(max(float64(count-first)*pitch, least) + padding + tableRow)
		head()
		end := min(first+max(int((pageBottom-s.y-padding)/pitch), 1), count)
		box := s.take(max(float64(end-first)*pitch, least) + padding)
		for c, lines := range cells {
			for i := first; i < min(end, len(lines)); i++ {
				colour := s.Ink
				if lines[i].muted {
					colour = s.Muted
				}
				at, align := place(c, box.Y+padding/2+(float64(i-first)+0.5)*pitch)
				s.Text(at, align, lines[i].font, colour, lines[i].text)
			}
		}
		if first == 0 {
			mark(box)
		}
		s.Rect(pen.Box{X: box.X, Y: box.Y + box.H - 1, W: box.W, H: 1}, s.Grid)
		first = end
	}
}

// drawCode draws a link as a QR code. One that is too long to be scanned at this size can only be clicked.
func (s *typesetter) drawCode(box pen.Box, link string) {
	if link == "" {
		return
	}
	s.Link(box, link)
	code, err := qrcode.New(link, qrcode.Low)
	if err != nil || code.VersionNumber > 7 {
		s.Text(box.Centre(), pen.Centre, cellFont, s.Accent, "Map")
		return
	}
	code.DisableBorder = true
	s.Bitmap(box, code.Bitmap(), color.NRGBA{A: 255})
}
