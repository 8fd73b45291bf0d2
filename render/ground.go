package render

import (
	"math"
	"regexp"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// letteredResolution is the most pixels of a server's tiles to one device-independent pixel. More would make their lettering too small.
const letteredResolution = 1.4

// drawGround draws a street map, or else the grid and over it whatever tiles there are.
func (m *mapPainter) drawGround() {
	basemap, visible := m.scene.Basemap, m.view.Visible()
	var tiles []Tile
	draw := m.Tile
	if m.names = nil; basemap != nil && basemap.Streets != nil {
		m.Rect(m.Frame(), m.Streets().Land)
		tiles, m.names = basemap.Streets(visible, m.view.Zoom*m.Resolution, Style{Dark: m.Dark, Scale: m.Resolution})
		draw = m.Image
	} else if m.drawGrid(visible); basemap != nil && basemap.Tiles != nil {
		tiles = basemap.Tiles(visible, m.view.Zoom*min(m.Resolution, letteredResolution))
	}
	for _, tile := range tiles {
		a, b := m.toScreen(tile.Bounds.Min), m.toScreen(tile.Bounds.Max)
		draw(pen.Box{X: a.X, Y: b.Y, W: b.X - a.X, H: a.Y - b.Y}, tile.Image)
	}
	m.tiled = len(tiles) > 0
}

func (m *mapPainter) drawGrid(visible Rect) {
	step := roundStep(64 / m.view.Zoom)
	corner := m.toScreen(Point{math.Floor(visible.Min.X/step) * step, math.Ceil(visible.Max.Y/step) * step})
	gap := step * m.view.Zoom
	for x := max(corner.X, -gap); x < m.W; x += gap {
		m.Rect(pen.Box{X: x - 0.5, W: 1, H: m.H}, m.Grid)
	}
	for y := max(corner.Y, -gap); y < m.H; y += gap {
		m.Rect(pen.Box{Y: y - 0.5, W: m.W, H: 1}, m.Grid)
	}
}

// scaleBar returns a round distance that takes about a hundred pixels, as text and in pixels.
func (m *mapPainter) scaleBar() (text string, length float64) {
	ruler := m.scene.Ruler
	perPixel, unit := 1/m.view.Zoom, ruler.Unit
	if ruler.Length != nil {
		perPixel *= ruler.Length(m.view.Centre)
	}
	const shortest = 50
	switch {
	case unit == "km" && shortest*perPixel <= 0.5:
		perPixel, unit = perPixel*1000, "m"
	case unit == "mi" && shortest*perPixel <= 0.2:
		perPixel, unit = perPixel*5280, "ft"
	}
	if !finite(perPixel) || perPixel <= 0 {
		return "", 0
	}
	distance := roundStep(shortest * perPixel)
	text = tickLabel(distance, distance)
	if unit != "" {
		text += " " + unit
	}
	return text, distance / perPixel
}

// notice is text at the edge of the map. Notices are placed before the labels, which avoid them, and drawn after.
type notice struct {
	kind  noticeKind
	box   pen.Box
	text  string
	lines []string
	bar   float64
}

type noticeKind int

const (
	footnote noticeKind = iota // with a scale bar before it, if bar is positive
	warning
	caption
	hint
)

var (
	footnoteFont = pen.Regular(11)
	warningFont  = pen.Bold(12)
	captionFont  = pen.Regular(13)
	hintFont     = pen.Regular(16)
)

// closingLink matches the web address after a credit, which a small map does without.
var closingLink = regexp.MustCompile(` · \S+/\S+$`)

func (m *mapPainter) placeNotices() {
	m.notices = m.notices[:0]
	s := m.scene
	if s.Schematic {
		const text = "Schematic: positions only suggest the distances"
		m.post(notice{box: pen.Box{X: 8, Y: m.H - 26, W: footnoteFont.Width(text) + 12, H: 18}, text: text})
	} else if text, bar := m.scaleBar(); bar > 0 {
		m.post(notice{box: pen.Box{X: 8, Y: m.H - 26, W: bar + footnoteFont.Width(text) + 18, H: 18}, text: text, bar: bar})
	}
	if m.tiled && s.Basemap.Credit != "" {
		text := s.Basemap.Credit
		if len(m.notices) > 0 && m.notices[0].box.W+footnoteFont.Width(text)+32 > m.W { // it would hide the scale bar
			text = closingLink.ReplaceAllString(text, "")
		}
		text = footnoteFont.Shorten(text, m.W-16)
		w := footnoteFont.Width(text) + 12
		m.post(notice{box: pen.Box{X: m.W - w - 2, Y: m.H - 20, W: w, H: 18}, text: text})
	}
	top := 10.0
	if s.Stale && len(s.Routes) > 0 {
		const text = "Routes out of date"
		m.post(notice{kind: warning, box: pen.Around(pen.Point{X: m.W / 2, Y: top + 12}, warningFont.Width(text)+24, 24), text: text})
		top += 30
	}
	if s.Caption != "" {
		n := m.paragraph(caption, captionFont, s.Caption)
		n.box.Y = top
		m.post(n)
	}
	if s.Hint != "" {
		m.post(m.paragraph(hint, hintFont, s.Hint))
	}
}

// paragraph returns a notice of wrapped text in the middle of the map.
func (m *mapPainter) paragraph(kind noticeKind, font pen.Font, text string) notice {
	lines := font.Wrap(text, min(m.W-56, 40*font.Size))
	return notice{kind: kind, lines: lines, box: pen.Around(m.Frame().Centre(), widest(font, lines)+28, float64(len(lines))*font.Size*1.4+12)}
}

func widest(font pen.Font, lines []string) float64 {
	width := 0.0
	for _, line := range lines {
		width = max(width, font.Width(line))
	}
	return width
}

func (m *mapPainter) post(n notice) {
	m.notices = append(m.notices, n)
	m.space.Take(n.box)
}

func (m *mapPainter) drawNotices() {
	for _, n := range m.notices {
		centre := n.box.Centre()
		switch n.kind {
		case footnote:
			m.Rounded(n.box, 4, palette.Alpha(m.Paper, 0.85))
			m.Text(centre.Plus(n.box.W/2-6, 0), pen.Right, footnoteFont, m.Muted, n.text)
			if n.bar > 0 {
				left := pen.Point{X: n.box.X + 6, Y: centre.Y + 3}
				m.Line(pen.Solid(m.Muted, 1.3), left.Plus(0, -5), left, left.Plus(n.bar, 0), left.Plus(n.bar, -5))
			}
		case warning:
			m.Rounded(n.box, 12, palette.Mix(m.Caution, m.Paper, 0.84))
			m.Text(centre, pen.Centre, warningFont, m.Caution, n.text)
		case caption:
			m.Panel(n.box, 8, m.Rule)
			m.drawLines(n, captionFont)
		case hint:
			m.Rounded(n.box, 10, palette.Alpha(m.Paper, 0.9))
			m.drawLines(n, hintFont)
		}
	}
}

func (m *mapPainter) drawLines(n notice, font pen.Font) {
	for i, line := range n.lines {
		m.Text(pen.Point{X: n.box.Centre().X, Y: n.box.Y + 6 + (float64(i)+0.5)*font.Size*1.4}, pen.Centre, font, m.Ink, line)
	}
}

// drawPointer draws what follows the mouse: the selection box, and the card of the stop under it.
func (m *mapPainter) drawPointer() {
	if band := m.scene.Band; band != nil {
		a, b := pen.Point(band.Min), pen.Point(band.Max)
		m.Rect(pen.Box{X: a.X, Y: a.Y, W: b.X - a.X, H: b.Y - a.Y}, palette.Alpha(m.Accent, 0.1))
		m.Line(pen.Solid(m.Accent, 1), a, pen.Point{X: b.X, Y: a.Y}, b, pen.Point{X: a.X, Y: b.Y}, a)
	}
	hover := m.scene.Hover
	if hover == nil || !m.has(hover.Stop) {
		return
	}
	m.highlight(hover.Stop, 3, m.Ink)
	drawCard(m.Pen, m.markers[hover.Stop].at, m.markers[hover.Stop].radius, hover.Lines)
}

// drawCard writes lines, heading first, on a card beside something round.
func drawCard(p *pen.Pen, at pen.Point, radius float64, lines []string) {
	if len(lines) == 0 {
		return
	}
	const leading, longest = 17, 300
	heading, body := pen.Bold(13), pen.Regular(12)
	var rest []string
	for _, line := range lines[1:] {
		rest = append(rest, body.Wrap(line, longest)...)
	}
	card := pen.Box{W: min(max(heading.Width(lines[0]), widest(body, rest)), longest) + 20, H: float64(1+len(rest))*leading + 14}
	card.X, card.Y = at.X+radius+12, max(min(at.Y-card.H/2, p.H-card.H-4), 4)
	if card.X+card.W > p.W-4 {
		card.X = at.X - radius - 12 - card.W
	}
	if card.X < 4 { // no room on either side, so below or above
		if card.X, card.Y = max(min(at.X-card.W/2, p.W-card.W-4), 4), at.Y+radius+12; card.Y+card.H > p.H-4 {
			card.Y = max(at.Y-radius-12-card.H, 4)
		}
	}
	p.Panel(card, 7, p.Rule)
	line := pen.Point{X: card.X + 10, Y: card.Y + 7 + leading/2.0}
	p.Text(line, pen.Left, heading, p.Ink, heading.Shorten(lines[0], longest))
	for i, text := range rest {
		p.Text(line.Plus(0, float64(i+1)*leading), pen.Left, body, p.Muted, text)
	}
}
