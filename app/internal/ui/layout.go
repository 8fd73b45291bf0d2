package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// column stacks objects from the top, each as wide as the whole.
func column(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(flow{gap: gap, vertical: true}, objects...)
}

// row sets objects side by side, centred on one line.
func row(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(flow{gap: gap}, objects...)
}

// stretch marks an object of a row or column as one that shares the room left over.
func stretch(o fyne.CanvasObject) fyne.CanvasObject { return container.New(stretchy{}, o) }

// spring is empty room that stretches.
func spring() fyne.CanvasObject { return container.New(stretchy{}) }

// gap is empty room of a fixed width in a row.
func gap(width float32) fyne.CanvasObject { return container.New(fixed{width, 1}) }

// inset surrounds an object with a margin.
func inset(x, y float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(y, y, x, x), o)
}

// sized fixes an object's least width or height. Zero leaves that side to the object.
func sized(width, height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(fixed{width, height}, o)
}

// setVisible shows or hides an object, and does nothing if it is so already.
func setVisible(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
		o.Refresh()
		if c := canvasOf(o); c != nil {
			c.Refresh(o) // what has never been painted does not know which canvas to ask
		}
	default:
		o.Hide()
	}
}

func setEnabled(o fyne.Disableable, enabled bool) {
	switch {
	case enabled != o.Disabled():
	case enabled:
		o.Enable()
	default:
		o.Disable()
	}
}

func place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

type flow struct {
	gap      float32
	vertical bool
}

func (f flow) split(s fyne.Size) (along, across float32) {
	if f.vertical {
		return s.Height, s.Width
	}
	return s.Width, s.Height
}

func (f flow) MinSize(objects []fyne.CanvasObject) fyne.Size {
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

func (f flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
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
	room, _ := f.split(size)
	need, _ := f.split(f.MinSize(objects))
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
			place(o, 0, at, size.Width, along)
		} else {
			place(o, at, float32(int((size.Height-across)/2)), along, across)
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

// sketch is the renderer of our own widgets: a function that sets colours and texts, and one that places the objects.
type sketch struct {
	owner   fyne.Widget
	objects []fyne.CanvasObject
	least   func() fyne.Size
	paint   func()
	arrange func(fyne.Size)
}

func (s *sketch) ready() fyne.WidgetRenderer {
	if s.paint != nil {
		s.paint()
	}
	return s
}

func (s *sketch) Destroy()                     {}
func (s *sketch) Layout(size fyne.Size)        { s.arrange(size) }
func (s *sketch) MinSize() fyne.Size           { return s.least() }
func (s *sketch) Objects() []fyne.CanvasObject { return s.objects }

func (s *sketch) Refresh() {
	if s.paint != nil {
		s.paint()
	}
	s.arrange(s.owner.Size())
	for _, o := range s.objects {
		o.Refresh()
	}
}

// card is content on a rounded sheet whose colours follow the theme.
type card struct {
	widget.BaseWidget
	content    fyne.CanvasObject
	fill, edge fyne.ThemeColorName
	radius     float32
}

func newCard(content fyne.CanvasObject) *card {
	c := &card{content: content, fill: colourCard, edge: theme.ColorNameSeparator, radius: 8}
	c.ExtendBaseWidget(c)
	return c
}

func (c *card) CreateRenderer() fyne.WidgetRenderer {
	sheet := &canvas.Rectangle{StrokeWidth: 1}
	s := &sketch{owner: c, objects: []fyne.CanvasObject{sheet, c.content}, least: c.content.MinSize}
	s.paint = func() {
		sheet.FillColor, sheet.StrokeColor, sheet.CornerRadius = shade(c.fill), shade(c.edge), c.radius
	}
	s.arrange = func(size fyne.Size) {
		sheet.Resize(size)
		c.content.Resize(size)
	}
	return s.ready()
}

// float is a card over the map. It keeps the mouse from reaching what lies under it.
type float struct{ card }

var (
	_ fyne.Tappable     = (*float)(nil)
	_ desktop.Hoverable = (*float)(nil)
)

func newFloat(content fyne.CanvasObject, fill fyne.ThemeColorName) *float {
	f := &float{}
	f.content, f.fill, f.edge, f.radius = content, fill, theme.ColorNameInputBorder, 8
	f.ExtendBaseWidget(f)
	return f
}

func (*float) Tapped(*fyne.PointEvent)        {}
func (*float) MouseIn(*desktop.MouseEvent)    {}
func (*float) MouseMoved(*desktop.MouseEvent) {}
func (*float) MouseOut()                      {}
