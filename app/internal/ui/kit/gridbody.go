package kit

import (
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const DoubleClick = 400 * time.Millisecond

// gridBody is the scrolling part of a grid: its rows, its cursor and the editor over the current cell.
type gridBody struct {
	widget.BaseWidget
	g         *Grid
	Editor    *Field
	complaint *Card
	focused   bool
	clicked   time.Time
	drag      rowDrag
}

var (
	_ fyne.Focusable    = (*gridBody)(nil)
	_ fyne.Draggable    = (*gridBody)(nil)
	_ desktop.Mouseable = (*gridBody)(nil)
)

func newGridBody(g *Grid) *gridBody {
	b := &gridBody{g: g}
	b.Editor = NewValueField("", func(text string) error { return g.Set(g.Row, g.Col, text) })
	b.Editor.Tabs, b.Editor.OnKey, b.Editor.OnBlur = true, b.editorKey, b.editorLeft
	b.Editor.Hide()
	b.complaint = NewCard(Inset(8, 4, b.Editor.Problem))
	b.complaint.Fill, b.complaint.Edge, b.complaint.Radius = ColourErrorWash, theme.ColorNameError, 5
	b.ExtendBaseWidget(b)
	return b
}

func (b *gridBody) FocusGained() { b.focused = true; b.Refresh() }
func (b *gridBody) FocusLost()   { b.focused = false; b.Refresh() }

func (b *gridBody) MouseDown(ev *desktop.MouseEvent) {
	g := b.g
	Focus(b)
	b.CloseEditor()
	row, col := int(ev.Position.Y/RowHeight), g.columnAt(ev.Position.X)
	if g.CancelDrag(); row < 0 || row >= g.Rows {
		return
	}
	if ev.Button == desktop.MouseButtonSecondary {
		if g.Selected == nil || !g.Selected(row) {
			b.Choose(row, col, 0)
		}
		return
	}
	again := row == g.Row && col == g.Col && ev.Modifier == 0 && time.Since(b.clicked) < DoubleClick
	b.clicked, b.drag = time.Now(), rowDrag{pressed: g.Dragger != nil && ev.Modifier == 0, row: row, from: ev.Position.Y}
	// A press on one of several selected rows may be the start of dragging them all.
	if b.drag.deferred = b.drag.pressed && g.Selected(row); b.drag.deferred {
		g.MoveTo(row, col)
	} else {
		b.Choose(row, col, ev.Modifier)
	}
	if again {
		b.activate()
	}
}

func (b *gridBody) MouseUp(ev *desktop.MouseEvent) {
	if ev.Button == desktop.MouseButtonSecondary && b.g.OnMenu != nil {
		b.g.OnMenu(ev.AbsolutePosition)
	}
	b.DragEnd()
}

func (b *gridBody) Choose(row, col int, held fyne.KeyModifier) {
	g := b.g
	if g.Rows == 0 {
		return
	}
	g.MoveTo(row, col)
	if held&fyne.KeyModifierShift == 0 {
		g.Anchor = g.Row
	}
	if g.OnSelect != nil {
		g.OnSelect(g.Anchor, g.Row, held&fyne.KeyModifierShortcutDefault != 0)
	}
	b.Refresh()
}

func (b *gridBody) TypedKey(ev *fyne.KeyEvent) {
	g := b.g
	page := max(int(g.Scroll.Size().Height/RowHeight)-1, 1)
	steps := map[fyne.KeyName][2]int{
		fyne.KeyUp: {-1, 0}, fyne.KeyDown: {1, 0}, fyne.KeyLeft: {0, -1}, fyne.KeyRight: {0, 1},
		fyne.KeyPageUp: {-page, 0}, fyne.KeyPageDown: {page, 0}, fyne.KeyHome: {-g.Rows, 0}, fyne.KeyEnd: {g.Rows, 0},
	}
	if step, ok := steps[ev.Name]; ok {
		b.Choose(g.Row+step[0], g.Col+step[1], HeldModifiers()&fyne.KeyModifierShift)
	} else if IsEnter(ev) || ev.Name == fyne.KeyF2 {
		b.activate()
	} else if ev.Name == fyne.KeyBackspace && b.canEdit() {
		b.openEditor().SetText("")
	} else {
		PassKey(b, ev)
	}
}

// TypedRune starts to replace the current cell, if it can be edited.
func (b *gridBody) TypedRune(r rune) {
	if b.canEdit() {
		b.openEditor().TypedRune(r)
	} else {
		PassRune(b, r)
	}
}

func (b *gridBody) canEdit() bool {
	g := b.g
	return g.Row < g.Rows && g.Editable != nil && g.Editable(g.Row, g.Col)
}

func (b *gridBody) activate() {
	if g := b.g; b.canEdit() {
		b.openEditor()
	} else if g.OnActivate != nil && g.Row < g.Rows {
		g.OnActivate(g.Row)
	}
}

func (b *gridBody) openEditor() *Field {
	g := b.g
	b.Editor.Reset(g.cell(g.Row, g.Col))
	SetVisible(b.Editor, true)
	g.MoveTo(g.Row, g.Col)
	Focus(b.Editor)
	b.Editor.SelectAll()
	return b.Editor
}

// CloseEditor drops whatever the editor holds.
func (b *gridBody) CloseEditor() {
	if !b.Editor.Visible() {
		return
	}
	b.Editor.Reset(b.Editor.Value)
	b.Editor.Hide()
	if HasFocus(b.Editor) {
		Focus(b)
	}
	b.Refresh()
}

// editorLeft closes the editor when the focus goes elsewhere, unless it holds a refused value to be mended.
func (b *gridBody) editorLeft() {
	fyne.Do(func() { // not while Fyne is moving the focus
		if !HasFocus(b.Editor) && !b.Editor.Pending() {
			b.CloseEditor()
		}
	})
	b.Refresh()
}

func (b *gridBody) editorKey(ev *fyne.KeyEvent) bool {
	var down, right int
	switch {
	case ev.Name == fyne.KeyEscape:
		b.CloseEditor()
		return true
	case IsEnter(ev), ev.Name == fyne.KeyDown:
		down = 1
	case ev.Name == fyne.KeyUp:
		down = -1
	case ev.Name == fyne.KeyTab && HeldModifiers()&fyne.KeyModifierShift != 0:
		right = -1
	case ev.Name == fyne.KeyTab:
		right = 1
	default:
		return false
	}
	if b.Editor.Submit() {
		b.CloseEditor()
		b.Choose(b.g.Row+down, b.g.Col+right, 0)
	}
	b.Refresh()
	return true
}

// gridRow holds the objects of one row in view. They are reused as the grid scrolls.
type gridRow struct {
	wash  canvas.Rectangle
	dot   canvas.Circle
	cells []*canvas.Text
}

// draw sets the row's objects and appends them to the list.
func (r *gridRow) draw(g *Grid, row int, edges []float32, objects []fyne.CanvasObject) []fyne.CanvasObject {
	top := float32(row) * RowHeight
	if g.Selected != nil && g.Selected(row) {
		r.wash.FillColor = Shade(theme.ColorNameSelection)
		Place(&r.wash, 0, top, max(edges[len(edges)-1], g.Scroll.Size().Width), RowHeight)
		objects = append(objects, &r.wash)
	}
	if g.Dot != nil {
		if r.dot.FillColor = g.Dot(row); r.dot.FillColor != nil {
			Place(&r.dot, edges[0]+CellMargin, top+(RowHeight-9)/2, 9, 9)
			objects = append(objects, &r.dot)
		}
	}
	ink := theme.ColorNameForeground
	if g.Faint != nil && g.Faint(row) {
		ink = theme.ColorNameDisabled
	}
	for col := range g.Columns {
		if col == len(r.cells) {
			r.cells = append(r.cells, &canvas.Text{TextSize: SizeBody})
		}
		if edges[col+1] > g.Scroll.Offset.X && edges[col] < g.Scroll.Offset.X+g.Scroll.Size().Width {
			g.write(r.cells[col], g.cell(row, col), col, edges, fyne.NewPos(0, top), ink)
			objects = append(objects, r.cells[col])
		}
	}
	return objects
}

func (b *gridBody) CreateRenderer() fyne.WidgetRenderer {
	g, cursor := b.g, &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 3, FillColor: color.Transparent}
	var pool []*gridRow
	gap, empty := &canvas.Rectangle{}, NewLabel("").Muted().Clipped()
	s := &Sketch{Owner: b, Parts: []fyne.CanvasObject{b.Editor}}
	s.Least = func() fyne.Size { return fyne.NewSize(g.LeastWidth(), float32(max(g.Rows, 1))*RowHeight+8) }
	s.Arrange = func(fyne.Size) {
		edges, first := g.edges(), max(int(g.Scroll.Offset.Y/RowHeight), 0)
		s.Parts = nil
		for i := 0; i <= int(g.Scroll.Size().Height/RowHeight)+1 && first+i < g.Rows; i++ {
			if i == len(pool) {
				pool = append(pool, &gridRow{})
			}
			s.Parts = pool[i].draw(g, first+i, edges, s.Parts)
		}
		if g.Rows > 0 && len(g.Columns) > 0 {
			left, right, top := edges[g.Col], edges[g.Col+1], float32(g.Row)*RowHeight
			b.placeEditor(left, right, top)
			if g.Set == nil {
				left, right = 0, edges[len(g.Columns)]
			}
			cursor.StrokeColor, cursor.Hidden = Shade(theme.ColorNamePrimary), !b.focused
			Place(cursor, left+1, top, right-left-2, RowHeight)
			s.Parts = append(s.Parts, cursor)
		}
		gap.FillColor, gap.Hidden = Shade(theme.ColorNamePrimary), !b.drag.lifted
		Place(gap, 0, max(float32(b.drag.gap)*RowHeight-1, 0), edges[len(edges)-1], 2)
		empty.Text, empty.Hidden = g.Empty, g.Rows > 0 || g.Empty == ""
		Place(empty, g.Scroll.Offset.X+CellMargin, 4, g.Scroll.Size().Width-2*CellMargin, RowHeight)
		b.complaint.Hidden = !b.Editor.Visible() || !b.Editor.Problem.Visible()
		s.Parts = append(s.Parts, gap, empty, b.Editor, b.complaint)
	}
	return s
}

// placeEditor puts the editor over a cell, and its complaint below, or above where there is no room.
func (b *gridBody) placeEditor(left, right, top float32) {
	view, offset, height := b.g.Scroll.Size(), b.g.Scroll.Offset, b.Editor.MinSize().Height
	width := max(right-left, 90)
	Place(b.Editor, max(min(left, offset.X+view.Width-width), 0), max(top-(height-RowHeight)/2, 0), width, height)
	b.complaint.Resize(fyne.NewSize(view.Width-12, RowHeight))
	tall, y := b.complaint.MinSize().Height, top+height
	if y+tall > offset.Y+view.Height {
		y = top - tall - 4
	}
	Place(b.complaint, offset.X+6, y, view.Width-12, tall)
}
