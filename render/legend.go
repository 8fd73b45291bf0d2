package render

import (
	"strconv"

	"milkrun/render/internal/pen"
)

// LegendEntry describes a route.
type LegendEntry struct {
	// Route is the route's number.
	Route int
	// Label is its load, and Detail its other figures.
	Label, Detail string
	// Full is the share of the capacity used. Zero leaves out the gauge.
	Full float64
}

type legend []LegendEntry

const briefEntry, detailedEntry, legendGap = 20, 46, 18

// drawBeside takes at most a third of area, from its right or its bottom, and returns the rest.
func (l legend) drawBeside(p *pen.Pen, area pen.Box) pen.Box {
	if len(l) == 0 || area.W < 300 || area.H < 160 {
		return area
	}
	if area.W < area.H*1.1 {
		cell, rows, columns := l.arrange(area.W, area.H/3, true)
		area.H -= float64(rows)*cell.H + 12
		cell.X, cell.Y = area.X, area.Y+area.H+12
		l.drawGrid(p, cell, rows, columns)
		return area
	}
	cell, rows, columns := l.arrange(area.W/3, area.H, false)
	area.W -= float64(columns) * (cell.W + legendGap)
	cell.X, cell.Y = area.X+area.W+legendGap, area.Y
	l.drawGrid(p, cell, rows, columns)
	return area
}

// arrange finds a grid within a width and a height, with as few rows as can be if flat, and else as few columns. It
// drops the details, and then the last entries, to fit.
func (l legend) arrange(width, height float64, flat bool) (cell pen.Box, rows, columns int) {
	for _, detailed := range [2]bool{true, false} {
		cell = l.cell(detailed)
		rows, columns = max(int(height/cell.H), 1), max(int((width+legendGap)/(cell.W+legendGap)), 1)
		if !flat {
			columns = min(columns, (len(l)+rows-1)/rows)
		}
		if rows = min(rows, (len(l)+columns-1)/columns); rows*columns >= len(l) {
			break
		}
	}
	return cell, rows, columns
}

// indent is the room for the widest badge.
func (l legend) indent() float64 { return badgeWidth(strconv.Itoa(l[len(l)-1].Route)) + 7 }

func (l legend) cell(detailed bool) pen.Box {
	cell := pen.Box{W: 40, H: briefEntry}
	for _, entry := range l {
		cell.W = max(cell.W, routeFont.Width(entry.Label))
		if detailed {
			cell.W, cell.H = max(cell.W, 110, footnoteFont.Width(entry.Detail)), detailedEntry
		}
	}
	cell.W = min(cell.W, 230) + l.indent()
	return cell
}

// drawGrid fills the columns one after another, starting in the given cell.
func (l legend) drawGrid(p *pen.Pen, cell pen.Box, rows, columns int) {
	for i, entry := range l[:min(len(l), rows*columns)] {
		box := pen.Box{X: cell.X + float64(i/rows)*(cell.W+legendGap), Y: cell.Y + float64(i%rows)*cell.H, W: cell.W, H: cell.H}
		if i == rows*columns-1 && i < len(l)-1 {
			drawMore(p, pen.Point{X: box.X, Y: box.Y + 9}, len(l)-i)
		} else {
			entry.draw(p, box, l.indent())
		}
	}
}

// drawMore counts what a list had no room for.
func drawMore(p *pen.Pen, at pen.Point, n int) {
	p.Text(at, pen.Left, footnoteFont, p.Muted, "and "+grouped(float64(n), 0)+" more")
}

func (e LegendEntry) draw(p *pen.Pen, box pen.Box, indent float64) {
	colour, at := p.Route(e.Route), pen.Point{X: box.X, Y: box.Y + 9}
	drawBadge(p, at, colour, strconv.Itoa(e.Route))
	at, width := at.Plus(indent, 0), box.W-indent
	p.Text(at, pen.Left, routeFont, p.Ink, routeFont.Shorten(e.Label, width))
	if box.H < detailedEntry {
		return
	}
	p.Text(at.Plus(0, 15), pen.Left, footnoteFont, p.Muted, footnoteFont.Shorten(e.Detail, width))
	if e.Full > 0 {
		drawGauge(p, pen.Box{X: at.X, Y: at.Y + 24, W: width, H: 3}, e.Full, colour)
	}
}
