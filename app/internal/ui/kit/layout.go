package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Column stacks objects from the top, each as wide as the whole.
func Column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return newFlow(&flow{gap: gap, vertical: true}, objects)
}

// Row sets objects side by side, centred on one line.
func Row(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return newFlow(&flow{gap: gap}, objects)
}

// Stretch marks an object of a row or column as one that shares the room left over.
func Stretch(o fyne.CanvasObject) fyne.CanvasObject { return container.New(stretchy{}, o) }

// Spring is empty room that stretches.
func Spring() fyne.CanvasObject { return container.New(stretchy{}) }

// Gap is empty room of a fixed width in a row.
func Gap(width float32) fyne.CanvasObject { return container.New(fixed{width, 1}) }

// Inset surrounds an object with a margin.
func Inset(x, y float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(y, y, x, x), o)
}

// Sized fixes an object's least width or height. Zero leaves that side to the object.
func Sized(width, height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(fixed{width, height}, o)
}

// SetVisible shows or hides an object, and does nothing if it is so already.
func SetVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
		o.Refresh()
		if c := CanvasOf(o); c != nil {
			c.Refresh(o) // what has never been painted does not know which canvas to ask
		}
	default:
		o.Hide()
	}
}

func SetEnabled(o fyne.Disableable, enabled bool) {
	switch {
	case enabled != o.Disabled():
	case enabled:
		o.Enable()
	default:
		o.Disable()
	}
}

func Place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

type flow struct {
	gap      float32
	vertical bool
	box      *fyne.Container
	// placed is the room that the objects needed when they were last placed.
	placed fyne.Size
}

func newFlow(f *flow, objects []fyne.CanvasObject) *fyne.Container {
	f.box = container.New(f, objects...)
	return f.box
}

func (f *flow) split(s fyne.Size) (along, across float32) {
	if f.vertical {
		return s.Height, s.Width
	}
	return s.Width, s.Height
}

// MinSize also places the objects again if their needs have changed. Fyne asks for it before each frame, and means to do
// that itself, but forgets if a text inside a later object changes in the same frame.
func (f *flow) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if need := f.need(objects); need == f.placed || f.placed.IsZero() {
		return need
	}
	f.Layout(objects, f.box.Size())
	return f.placed
}

func (f *flow) need(objects []fyne.CanvasObject) fyne.Size {
	along, across := -f.gap, float32(0)
	for _, o := range objects {
		if o.Visible() {
			a, b := f.split(o.MinSize())
			along, across = along+a+f.gap, max(across, b)
		}
	}
	if f.vertical {
		return fyne.NewSize(across, max(along, 0))
	}
	return fyne.NewSize(max(along, 0), across)
}

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var stretchers float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		if f.vertical { // wrapped text knows its height only once it has its width
			o.Resize(fyne.NewSize(size.Width, o.Size().Height))
		}
		if stretches(o) {
			stretchers++
		}
	}
	f.placed = f.need(objects)
	room, _ := f.split(size)
	need, _ := f.split(f.placed)
	var at float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		along, across := f.split(o.MinSize())
		if stretches(o) {
			along += float32(int(max(room-need, 0) / stretchers))
		}
		if f.vertical {
			Place(o, 0, at, size.Width, along)
		} else {
			Place(o, at, float32(int((size.Height-across)/2)), along, across)
		}
		at += along + f.gap
	}
}

func stretches(o fyne.CanvasObject) bool {
	c, ok := o.(*fyne.Container)
	if ok {
		_, ok = c.Layout.(stretchy)
	}
	return ok
}

type stretchy struct{ fixed }

type fixed struct{ width, height float32 }

func (f fixed) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := layout.NewStackLayout().MinSize(objects)
	if f.width > 0 {
		size.Width = f.width
	}
	if f.height > 0 {
		size.Height = f.height
	}
	return size
}

func (fixed) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	layout.NewStackLayout().Layout(objects, size)
}

// Sketch is the renderer of our own widgets: a function that sets colours and texts, and one that places the objects.
type Sketch struct {
	Owner   fyne.Widget
	Parts   []fyne.CanvasObject
	Least   func() fyne.Size
	Paint   func()
	Arrange func(fyne.Size)
}

func (s *Sketch) Ready() fyne.WidgetRenderer {
	if s.Paint != nil {
		s.Paint()
	}
	return s
}

func (s *Sketch) Destroy()                     {}
func (s *Sketch) Layout(size fyne.Size)        { s.Arrange(size) }
func (s *Sketch) MinSize() fyne.Size           { return s.Least() }
func (s *Sketch) Objects() []fyne.CanvasObject { return s.Parts }

func (s *Sketch) Refresh() {
	if s.Paint != nil {
		s.Paint()
	}
	s.Arrange(s.Owner.Size())
	for _, o := range s.Parts {
		o.Refresh()
	}
}

// Card is content on a rounded sheet whose colours follow the theme.
type Card struct {
	widget.BaseWidget
	content    fyne.CanvasObject
	Fill, Edge fyne.ThemeColorName
	Radius     float32
}

func NewCard(content fyne.CanvasObject) *Card {
	c := &Card{content: content, Fill: ColourCard, Edge: theme.ColorNameSeparator, Radius: 8}
	c.ExtendBaseWidget(c)
	return c
}

func (c *Card) CreateRenderer() fyne.WidgetRenderer {
	sheet := &canvas.Rectangle{StrokeWidth: 1}
	s := &Sketch{Owner: c, Parts: []fyne.CanvasObject{sheet, c.content}, Least: c.content.MinSize}
	s.Paint = func() {
		sheet.FillColor, sheet.StrokeColor, sheet.CornerRadius = Shade(c.Fill), Shade(c.Edge), c.Radius
	}
	s.Arrange = func(size fyne.Size) {
		sheet.Resize(size)
		c.content.Resize(size)
	}
	return s.Ready()
}

// Float is a card over the map. It keeps the mouse from reaching what lies under it.
type Float struct{ Card }

var (
	_ fyne.Tappable     = (*Float)(nil)
	_ desktop.Hoverable = (*Float)(nil)
)

func NewFloat(content fyne.CanvasObject, fill fyne.ThemeColorName) *Float {
	f := &Float{}
	f.content, f.Fill, f.Edge, f.Radius = content, fill, theme.ColorNameInputBorder, 8
	f.ExtendBaseWidget(f)
	return f
}

func (*Float) Tapped(*fyne.PointEvent)        {}
func (*Float) MouseIn(*desktop.MouseEvent)    {}
func (*Float) MouseMoved(*desktop.MouseEvent) {}
func (*Float) MouseOut()                      {}
