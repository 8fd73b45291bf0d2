package ui

import (
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const doubleClick = 400 * time.Millisecond

// gridBody is the scrolling part of a grid: its rows, its cursor and the editor over the current cell.
type gridBody struct {
	widget.BaseWidget
	g         *grid
	editor    *field
	complaint *card
	focused   bool
	clicked   time.Time
}

var (
	_ fyne.Focusable    = (*gridBody)(nil)
	_ desktop.Mouseable = (*gridBody)(nil)
)

func newGridBody(g *grid) *gridBody {
	b := &gridBody{g: g}
	b.editor = newValueField("", func(text string) error { return g.set(g.row, g.col, text) })
	b.editor.tabs, b.editor.onKey, b.editor.onBlur = true, b.editorKey, b.editorLeft
	b.editor.Hide()
	b.complaint = newCard(inset(8, 4, b.editor.problem))
	b.complaint.fill, b.complaint.edge, b.complaint.radius = colourErrorWash, theme.ColorNameError, 5
	b.ExtendBaseWidget(b)
	return b
}

func (b *gridBody) FocusGained() { b.focused = true; b.Refresh() }
func (b *gridBody) FocusLost()   { b.focused = false; b.Refresh() }

func (b *gridBody) MouseDown(ev *desktop.MouseEvent) {
	g := b.g
	focus(b)
	b.closeEditor()
	row, col := int(ev.Position.Y/rowHeight), g.columnAt(ev.Position.X)
	if row >= g.rows {
		return
	}
	if ev.Button == desktop.MouseButtonSecondary {
		if g.selected == nil || !g.selected(row) {
			b.choose(row, col, 0)
		}
		return
	}
	again := row == g.row && col == g.col && ev.Modifier == 0 && time.Since(b.clicked) < doubleClick
	b.clicked = time.Now()
	b.choose(row, col, ev.Modifier)
	if again {
		b.activate()
	}
}

func (b *gridBody) MouseUp(ev *desktop.MouseEvent) {
	if ev.Button == desktop.MouseButtonSecondary && b.g.onMenu != nil {
		b.g.onMenu(ev.AbsolutePosition)
	}
}

func (b *gridBody) choose(row, col int, held fyne.KeyModifier) {
	g := b.g
	if g.rows == 0 {
		return
	}
	g.moveTo(row, col)
	if held&fyne.KeyModifierShift == 0 {
		g.anchor = g.row
	}
	if g.onSelect != nil {
		g.onSelect(g.anchor, g.row, held&fyne.KeyModifierShortcutDefault != 0)
	}
	b.Refresh()
}

func (b *gridBody) TypedKey(ev *fyne.KeyEvent) {
	g := b.g
	page := max(int(g.scroll.Size().Height/rowHeight)-1, 1)
	steps := map[fyne.KeyName][2]int{
		fyne.KeyUp: {-1, 0}, fyne.KeyDown: {1, 0}, fyne.KeyLeft: {0, -1}, fyne.KeyRight: {0, 1},
		fyne.KeyPageUp: {-page, 0}, fyne.KeyPageDown: {page, 0}, fyne.KeyHome: {-g.rows, 0}, fyne.KeyEnd: {g.rows, 0},
	}
	if step, ok := steps[ev.Name]; ok {
		b.choose(g.row+step[0], g.col+step[1], heldModifiers()&fyne.KeyModifierShift)
	} else if isEnter(ev) || ev.Name == fyne.KeyF2 {
		b.activate()
	} else if ev.Name == fyne.KeyBackspace && b.canEdit() {
		b.openEditor().SetText("")
	} else {
		passKey(b, ev)
	}
}

// TypedRune starts to replace the current cell.
func (b *gridBody) TypedRune(r rune) {
	if b.canEdit() {
		b.openEditor().TypedRune(r)
	}
}

func (b *gridBody) canEdit() bool {
	g := b.g
	return g.row < g.rows && g.editable != nil && g.editable(g.row, g.col)
}

func (b *gridBody) activate() {
	if g := b.g; b.canEdit() {
		b.openEditor()
	} else if g.onActivate != nil && g.row < g.rows {
		g.onActivate(g.row)
	}
}

func (b *gridBody) openEditor() *field {
	g := b.g
	b.editor.reset(g.cell(g.row, g.col))
	setVisible(b.editor, true)
	g.moveTo(g.row, g.col)
	focus(b.editor)
	b.editor.selectAll()
	return b.editor
}

// closeEditor drops whatever the editor holds.
func (b *gridBody) closeEditor() {
	if !b.editor.Visible() {
		return
	}
	b.editor.reset(b.editor.value)
	b.editor.Hide()
	if c := canvasOf(b); c != nil && c.Focused() == b.editor {
		c.Focus(b)
	}
	b.Refresh()
}

// editorLeft closes the editor when the focus goes elsewhere, unless it holds a refused value to be mended.
func (b *gridBody) editorLeft() {
	fyne.Do(func() { // not while Fyne is moving the focus
		if c := canvasOf(b); c != nil && c.Focused() != b.editor && !b.editor.pending() {
			b.closeEditor()
		}
	})
	b.Refresh()
}

func (b *gridBody) editorKey(ev *fyne.KeyEvent) bool {
	var down, right int
	switch {
	case ev.Name == fyne.KeyEscape:
		b.closeEditor()
		return true
	case isEnter(ev), ev.Name == fyne.KeyDown:
		down = 1
	case ev.Name == fyne.KeyUp:
		down = -1
	case ev.Name == fyne.KeyTab && heldModifiers()&fyne.KeyModifierShift != 0:
		right = -1
	case ev.Name == fyne.KeyTab:
		right = 1
	default:
		return false
	}
	if b.editor.submit() {
		b.closeEditor()
		b.choose(b.g.row+down, b.g.col+right, 0)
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
func (r *gridRow) draw(g *grid, row int, edges []float32, objects []fyne.CanvasObject) []fyne.CanvasObject {
	top := float32(row) * rowHeight
	if g.selected != nil && g.selected(row) {
		r.wash.FillColor = shade(theme.ColorNameSelection)
		place(&r.wash, 0, top, max(edges[len(edges)-1], g.scroll.Size().Width), rowHeight)
		objects = append(objects, &r.wash)
	}
	if g.dot != nil {
		if r.dot.FillColor = g.dot(row); r.dot.FillColor != nil {
			place(&r.dot, cellMargin, top+(rowHeight-9)/2, 9, 9)
			objects = append(objects, &r.dot)
		}
	}
	for col := range g.columns {
		if col == len(r.cells) {
			r.cells = append(r.cells, &canvas.Text{TextSize: sizeBody})
		}
		if edges[col+1] > g.scroll.Offset.X && edges[col] < g.scroll.Offset.X+g.scroll.Size().Width {
			g.write(r.cells[col], g.cell(row, col), col, edges, fyne.NewPos(0, top), theme.ColorNameForeground)
			objects = append(objects, r.cells[col])
		}
	}
	return objects
}

func (b *gridBody) CreateRenderer() fyne.WidgetRenderer {
	g, cursor := b.g, &canvas.Rectangle{StrokeWidth: 1.5, CornerRadius: 3, FillColor: color.Transparent}
	var pool []*gridRow
	s := &sketch{owner: b, objects: []fyne.CanvasObject{b.editor}}
	s.least = func() fyne.Size { return fyne.NewSize(g.leastWidth(), float32(g.rows)*rowHeight+8) }
	s.arrange = func(fyne.Size) {
		edges, first := g.edges(), max(int(g.scroll.Offset.Y/rowHeight), 0)
		s.objects = nil
		for i := 0; i <= int(g.scroll.Size().Height/rowHeight)+1 && first+i < g.rows; i++ {
			if i == len(pool) {
				pool = append(pool, &gridRow{})
			}
			s.objects = pool[i].draw(g, first+i, edges, s.objects)
		}
		if g.rows > 0 && len(g.columns) > 0 {
			left, right, top := edges[g.col], edges[g.col+1], float32(g.row)*rowHeight
			b.placeEditor(left, right, top)
			if g.set == nil {
				left, right = 0, edges[len(g.columns)]
			}
			cursor.StrokeColor, cursor.Hidden = shade(theme.ColorNamePrimary), !b.focused
			place(cursor, left+1, top, right-left-2, rowHeight)
			s.objects = append(s.objects, cursor)
		}
		b.complaint.Hidden = !b.editor.Visible() || !b.editor.problem.Visible()
		s.objects = append(s.objects, b.editor, b.complaint)
	}
	return s
}

// placeEditor puts the editor over a cell, and its complaint below, or above where there is no room.
func (b *gridBody) placeEditor(left, right, top float32) {
	view, offset, height := b.g.scroll.Size(), b.g.scroll.Offset, b.editor.MinSize().Height
	width := max(right-left, 90)
	place(b.editor, max(min(left, offset.X+view.Width-width), 0), max(top-(height-rowHeight)/2, 0), width, height)
	b.complaint.Resize(fyne.NewSize(view.Width-12, rowHeight))
	tall, y := b.complaint.MinSize().Height, top+height
	if y+tall > offset.Y+view.Height {
		y = top - tall - 4
	}
	place(b.complaint, offset.X+6, y, view.Width-12, tall)
}
