package render

import (
	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// Slide is a picture for a projector, beside a panel that holds the rest of the fields from top to bottom.
// It is laid out for a height of about 640 device-independent pixels.
type Slide struct {
	Body  Picture
	Title string
	// Route, unless zero, underlines the title in that route's colour.
	Route  int
	Status Status
	Facts  Facts
	Note   string
	// Aside fills what is left of the panel. If it is nil, Legend does.
	Aside  Picture
	Legend []LegendEntry
}

func (s *Slide) draw(p *painter) {
	const margin = 24
	width := min(max(p.W*0.3, 300), p.W/2)
	if s.Body != nil {
		p.Within(pen.Box{W: p.W - width, H: p.H}, func() { s.Body.draw(p) })
	}
	p.Within(pen.Box{X: p.W - width, W: width, H: p.H}, func() {
		p.Rect(p.Frame(), palette.Mix(p.Paper, p.Ink, 0.035))
		p.Rect(pen.Box{W: 1, H: p.H}, p.Rule)
		rest := s.drawWords(&p.Pen, p.Frame().Grown(-margin))
		if s.Aside != nil {
			p.Within(rest.Grown(12), func() { s.Aside.draw(p) })
		} else if l := legend(s.Legend); len(l) > 0 && rest.H > briefEntry {
			cell, rows, columns := l.arrange(rest.W, rest.H+12, false)
			cell.X, cell.Y, cell.W = rest.X, rest.Y, (rest.W+legendGap)/float64(columns)-legendGap
			l.drawGrid(&p.Pen, cell, rows, columns)
		}
	})
}

// drawWords writes from the top of area, and returns the part that is left.
func (s *Slide) drawWords(p *pen.Pen, area pen.Box) pen.Box {
	take := func(height float64) pen.Point {
		area.Y, area.H = area.Y+height, area.H-height
		return pen.Point{X: area.X, Y: area.Y - height/2}
	}
	title := pen.Bold(24)
	lines := title.Wrap(s.Title, area.W)
	if len(lines) > 2 {
		lines = []string{lines[0], title.Shorten(lines[1]+" "+lines[2], area.W)}
	}
	for _, line := range lines {
		p.Text(take(30), pen.Left, title, p.Ink, line)
	}
	if s.Route > 0 {
		p.Rounded(pen.Box{X: area.X, Y: take(12).Y, W: area.W, H: 4}, 2, p.Route(s.Route))
	}
	if s.Status.Text != "" {
		s.Status.draw(p, take(46), pen.Left, area.W)
	}
	take(10)
	s.Facts.drawGrid(p, area, 2, 27)
	take(float64((len(s.Facts)+1)/2) * factHeight)
	note := pen.Regular(13)
	for _, line := range note.Wrap(s.Note, area.W) {
		p.Text(take(18), pen.Left, note, p.Muted, line)
	}
	take(14)
	return area
}
