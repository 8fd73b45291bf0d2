package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	rowHeight  = 25
	cellMargin = 7
	// dotRoom is kept free for a mark in the first column, and barRoom for the scroll bar in the last.
	dotRoom, barRoom = 15, 4
)

// gridColumn is one column of a grid. The first that grows takes the spare width.
type gridColumn struct {
	title   string
	width   float32
	numeric bool
	grows   bool
}

// grid is a table that draws only the rows in view and edits a cell in place, like a spreadsheet. Its owner holds
// the data and the selection. Of the functions only cell is required.
type grid struct {
	widget.BaseWidget
	columns []gridColumn
	rows    int
	cell    func(row, col int) string
	// editable and set make cells editable. An error from set is shown at the cell, which stays open.
	editable func(row, col int) bool
	set      func(row, col int, text string) error
	selected func(row int) bool
	// dot gives the colour of a mark before a row, or nil.
	dot func(row int) color.Color
	// onSelect reports that the user chose the rows from anchor to row, alone or, with toggle, as well.
	onSelect func(anchor, row int, toggle bool)
	// onActivate reports Enter or a double click on a cell that cannot be edited.
	onActivate func(row int)
	onHeader   func(col int)
	onMenu     func(at fyne.Position)

	row, col, anchor int
	body             *gridBody
	scroll           *container.Scroll
	header           *fyne.Container
}

func newGrid(cell func(row, col int) string) *grid {
	g := &grid{cell: cell, header: container.NewWithoutLayout()}
	g.body = newGridBody(g)
	g.scroll = container.NewScroll(g.body)
	g.scroll.OnScrolled = func(fyne.Position) { g.redraw() }
	g.ExtendBaseWidget(g)
	return g
}

// reload shows the owner's data afresh.
func (g *grid) reload(columns []gridColumn, rows int) {
	reshaped := rows != g.rows || len(columns) != len(g.columns)
	g.columns, g.rows = columns, rows
	g.row, g.col = max(min(g.row, rows-1), 0), max(min(g.col, len(columns)-1), 0)
	g.anchor = max(min(g.anchor, rows-1), 0)
	if reshaped {
		g.body.closeEditor()
		g.scroll.Refresh()
	}
	g.redraw()
}

// edges returns the left side of each column, then the right side of the last.
func (g *grid) edges() []float32 {
	spare := g.scroll.Size().Width - g.leastWidth()
	edges := make([]float32, len(g.columns)+1)
	for i, c := range g.columns {
		edges[i+1] = edges[i] + c.width
		if c.grows && spare > 0 {
			edges[i+1], spare = edges[i+1]+spare, 0
		}
	}
	return edges
}

func (g *grid) leastWidth() (width float32) {
	for _, c := range g.columns {
		width += c.width
	}
	return width
}

func (g *grid) columnAt(x float32) int {
	edges := g.edges()
	col := 0
	for col < len(g.columns)-1 && x >= edges[col+1] {
		col++
	}
	return col
}

// moveTo makes a cell the current one and scrolls it into view.
func (g *grid) moveTo(row, col int) {
	if g.rows == 0 || len(g.columns) == 0 {
		return
	}
	g.row, g.col = max(min(row, g.rows-1), 0), max(min(col, len(g.columns)-1), 0)
	edges, view, at := g.edges(), g.scroll.Size(), g.scroll.Offset
	top := float32(g.row) * rowHeight
	at.Y = min(max(at.Y, top+rowHeight-view.Height), top)
	at.X = min(max(at.X, edges[g.col+1]-view.Width), edges[g.col])
	if at != g.scroll.Offset && view.Height > 0 {
		g.scroll.ScrollToOffset(at)
	}
	g.redraw()
}

func (g *grid) redraw() {
	g.drawHeader()
	g.body.Refresh()
}

func (g *grid) drawHeader() {
	edges := g.edges()
	for len(g.header.Objects) < len(g.columns) {
		g.header.Add(&canvas.Text{TextSize: sizeSmall, TextStyle: fyne.TextStyle{Bold: true}})
	}
	g.header.Objects = g.header.Objects[:len(g.columns)]
	for i, c := range g.columns {
		g.write(g.header.Objects[i].(*canvas.Text), c.title, i, edges, fyne.NewPos(-g.scroll.Offset.X, 0), colourMuted)
	}
	canvas.Refresh(g.header)
}

// write sets one cell's text, in a row whose corner is at the origin given.
func (g *grid) write(t *canvas.Text, text string, col int, edges []float32, origin fyne.Position, ink fyne.ThemeColorName) {
	left := edges[col] + cellMargin
	if col == 0 && g.dot != nil {
		left += dotRoom
	}
	width := edges[col+1] - cellMargin - left
	if col == len(g.columns)-1 {
		width -= barRoom
	}
	t.Text, t.Color, t.Alignment = clipText(text, width, t.TextSize, t.TextStyle), shade(ink), fyne.TextAlignLeading
	if g.columns[col].numeric {
		t.Alignment = fyne.TextAlignTrailing
	}
	place(t, origin.X+left, origin.Y, width, rowHeight)
}

// Tapped handles the header; the body takes its own clicks.
func (g *grid) Tapped(ev *fyne.PointEvent) {
	if g.onHeader != nil && ev.Position.Y < rowHeight && len(g.columns) > 0 {
		g.onHeader(g.columnAt(ev.Position.X + g.scroll.Offset.X))
	}
}

func (g *grid) CreateRenderer() fyne.WidgetRenderer {
	sheet, band, frame := &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Rectangle{StrokeWidth: 1}
	header := container.NewClip(g.header)
	s := &sketch{owner: g, objects: []fyne.CanvasObject{sheet, band, header, g.scroll, frame}}
	s.least = func() fyne.Size { return fyne.NewSize(120, 3*rowHeight) }
	s.paint = func() {
		sheet.FillColor, band.FillColor = shade(colourCard), shade(theme.ColorNameHeaderBackground)
		frame.FillColor, frame.StrokeColor = color.Transparent, shade(theme.ColorNameSeparator)
	}
	s.arrange = func(size fyne.Size) {
		sheet.Resize(size)
		frame.Resize(size)
		place(band, 0, 0, size.Width, rowHeight)
		place(header, 0, 0, size.Width, rowHeight)
		place(g.scroll, 0, rowHeight, size.Width, size.Height-rowHeight)
		g.redraw()
	}
	return s.ready()
}
