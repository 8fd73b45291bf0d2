package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	RowHeight  = 25
	CellMargin = 7
	// DotRoom is kept free for a mark in the first column, and barRoom for the scroll bar in the last.
	DotRoom, BarRoom = 15, 4
)

// GridColumn is one column of a grid. The first that grows takes the spare width.
type GridColumn struct {
	Title   string
	Width   float32
	Numeric bool
	Grows   bool
}

// Grid is a table that draws only the rows in view and edits a cell in place, like a spreadsheet. Its owner holds
// the data and the selection. Of the functions only cell is required.
type Grid struct {
	widget.BaseWidget
	Columns []GridColumn
	Rows    int
	cell    func(row, col int) string
	// Editable and set make cells editable. An error from set is shown at the cell, which stays open.
	Editable func(row, col int) bool
	Set      func(row, col int, text string) error
	Selected func(row int) bool
	// Faint greys a row.
	Faint func(row int) bool
	// Dot gives the colour of a mark before a row, or nil.
	Dot func(row int) color.Color
	// OnSelect reports that the user chose the rows from anchor to row, alone or, with toggle, as well.
	OnSelect func(anchor, row int, toggle bool)
	// OnActivate reports Enter or a double click on a cell that cannot be edited.
	OnActivate func(row int)
	OnHeader   func(col int)
	OnMenu     func(at fyne.Position)
	// Dragger, if set, lets rows be dragged.
	Dragger RowDragger
	// Pinned is the number of leading columns that stay in view while the others scroll under them.
	Pinned int
	// Empty is shown while there are no rows.
	Empty string

	Row, Col, Anchor int
	Body             *gridBody
	Scroll           *container.Scroll
	header           *fyne.Container
}

func NewGrid(cell func(row, col int) string) *Grid {
	g := &Grid{cell: cell, header: container.NewWithoutLayout()}
	g.Body = newGridBody(g)
	g.Scroll = container.NewScroll(g.Body)
	g.Scroll.OnScrolled = func(fyne.Position) { g.Redraw() }
	g.ExtendBaseWidget(g)
	return g
}

// Reload shows the owner's data afresh.
func (g *Grid) Reload(columns []GridColumn, rows int) {
	reshaped := rows != g.Rows || len(columns) != len(g.Columns)
	g.Columns, g.Rows = columns, rows
	g.Row, g.Col = max(min(g.Row, rows-1), 0), max(min(g.Col, len(columns)-1), 0)
	g.Anchor = max(min(g.Anchor, rows-1), 0)
	if reshaped {
		g.Body.CloseEditor()
		g.Scroll.Refresh()
	}
	g.Redraw()
}

// edges returns the left side of each column as it is shown, then the right side of the last.
func (g *Grid) edges() []float32 {
	edges, pinned := g.restingEdges()
	for i := 0; i < len(edges) && pinned > 0; i++ {
		if i <= pinned {
			edges[i] += g.Scroll.Offset.X
		}
		edges[i] = max(edges[i], edges[min(i, pinned)])
	}
	return edges
}

// restingEdges returns the edges before any scrolling, and how many columns there is room to pin.
func (g *Grid) restingEdges() (edges []float32, pinned int) {
	spare := g.Scroll.Size().Width - g.LeastWidth()
	edges = make([]float32, len(g.Columns)+1)
	for i, c := range g.Columns {
		edges[i+1] = edges[i] + c.Width
		if c.Grows && spare > 0 {
			edges[i+1], spare = edges[i+1]+spare, 0
		}
	}
	if g.Pinned < len(g.Columns) && edges[g.Pinned] < 0.6*g.Scroll.Size().Width {
		pinned = g.Pinned
	}
	return edges, pinned
}

func (g *Grid) LeastWidth() (width float32) {
	for _, c := range g.Columns {
		width += c.Width
	}
	return width
}

func (g *Grid) columnAt(x float32) int {
	edges := g.edges()
	col := 0
	for col < len(g.Columns)-1 && x >= edges[col+1] {
		col++
	}
	return col
}

// MoveTo makes a cell the current one and scrolls it into view.
func (g *Grid) MoveTo(row, col int) {
	if g.Rows == 0 || len(g.Columns) == 0 {
		return
	}
	g.Row, g.Col = max(min(row, g.Rows-1), 0), max(min(col, len(g.Columns)-1), 0)
	edges, pinned := g.restingEdges()
	view, at := g.Scroll.Size(), g.Scroll.Offset
	top := float32(g.Row) * RowHeight
	at.Y = min(max(at.Y, top+RowHeight-view.Height), top)
	if g.Col >= pinned {
		at.X = min(max(at.X, edges[g.Col+1]-view.Width), edges[g.Col]-edges[pinned])
	}
	if at != g.Scroll.Offset && view.Height > 0 {
		g.Scroll.ScrollToOffset(at)
	}
	g.Redraw()
}

func (g *Grid) Redraw() {
	g.drawHeader()
	g.Body.Refresh()
}

func (g *Grid) drawHeader() {
	edges := g.edges()
	for len(g.header.Objects) < len(g.Columns) {
		g.header.Add(&canvas.Text{TextSize: SizeSmall, TextStyle: fyne.TextStyle{Bold: true}})
	}
	g.header.Objects = g.header.Objects[:len(g.Columns)]
	for i, c := range g.Columns {
		g.write(g.header.Objects[i].(*canvas.Text), c.Title, i, edges, fyne.NewPos(-g.Scroll.Offset.X, 0), ColourMuted)
	}
	canvas.Refresh(g.header)
}

// write sets one cell's text, in a row whose corner is at the origin given.
func (g *Grid) write(t *canvas.Text, text string, col int, edges []float32, origin fyne.Position, ink fyne.ThemeColorName) {
	left := edges[col] + CellMargin
	if col == 0 && g.Dot != nil {
		left += DotRoom
	}
	width := edges[col+1] - CellMargin - left
	if col == len(g.Columns)-1 {
		width -= BarRoom
	}
	t.Text, t.Color, t.Alignment = ClipText(text, width, t.TextSize, t.TextStyle), Shade(ink), fyne.TextAlignLeading
	if edges[col+1]-edges[col] < g.Columns[col].Width-1 && t.Text != text { // half under the pinned columns
		t.Text = ""
	}
	if g.Columns[col].Numeric {
		t.Alignment = fyne.TextAlignTrailing
	}
	Place(t, origin.X+left, origin.Y, width, RowHeight)
}

// Tapped handles the header; the body takes its own clicks.
func (g *Grid) Tapped(ev *fyne.PointEvent) {
	if g.OnHeader != nil && ev.Position.Y < RowHeight && len(g.Columns) > 0 {
		g.OnHeader(g.columnAt(ev.Position.X + g.Scroll.Offset.X))
	}
}

func (g *Grid) CreateRenderer() fyne.WidgetRenderer {
	sheet, band, frame := &canvas.Rectangle{}, &canvas.Rectangle{}, &canvas.Rectangle{StrokeWidth: 1}
	header := container.NewClip(g.header)
	s := &Sketch{Owner: g, Parts: []fyne.CanvasObject{sheet, band, header, g.Scroll, frame}}
	s.Least = func() fyne.Size { return fyne.NewSize(120, 3*RowHeight) }
	s.Paint = func() {
		sheet.FillColor, band.FillColor = Shade(ColourCard), Shade(theme.ColorNameHeaderBackground)
		frame.FillColor, frame.StrokeColor = color.Transparent, Shade(theme.ColorNameSeparator)
	}
	s.Arrange = func(size fyne.Size) {
		sheet.Resize(size)
		frame.Resize(size)
		Place(band, 0, 0, size.Width, RowHeight)
		Place(header, 0, 0, size.Width, RowHeight)
		Place(g.Scroll, 0, RowHeight, size.Width, size.Height-RowHeight)
		g.Redraw()
	}
	return s.Ready()
}
