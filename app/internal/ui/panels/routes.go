package panels

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/desk"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// lockZone is the width at a card's right end in which a click locks the route.
const lockZone = 34

// RouteList shows a card for each route in view. Choosing one fades the others on the map.
type RouteList struct {
	widget.BaseWidget
	d      *desk.Desk
	shown  *desk.Facts
	scroll *container.Scroll
	// keyed says that the keyboard is steering the list, which then outlines the card that it is at.
	keyed bool
}

var (
	_ fyne.Focusable = (*RouteList)(nil)
	_ fyne.Tappable  = (*RouteList)(nil)
)

func newRouteList(d *desk.Desk) *RouteList {
	l := &RouteList{d: d, shown: d.Now}
	l.ExtendBaseWidget(l)
	l.scroll = container.NewVScroll(l)
	l.scroll.OnScrolled = func(fyne.Position) { l.Refresh() }
	return l
}

// pitch is the height of a card and the gap below it. Cards have more lines of figures if any of them needs those.
func (l *RouteList) pitch() float32 {
	const line = 17
	f, pitch := l.shown, float32(68)
	if f.Plan != nil && hasDay(f) {
		pitch += line
	}
	if f.Plan != nil && (f.Compiled.Units.Priced || f.Plan.Waiting > 0 || scenario.Staffed(f.Scenario)) {
		pitch += line
	}
	return pitch
}

// reveal scrolls to a route's card.
func (l *RouteList) reveal(route int) {
	top := float32(route-1) * l.pitch()
	l.scroll.ScrollToOffset(fyne.NewPos(0, max(min(max(l.scroll.Offset.Y, top+l.pitch()-l.scroll.Size().Height), top), 0)))
	l.Refresh()
}

func (l *RouteList) Tapped(ev *fyne.PointEvent) {
	kit.Focus(l)
	l.keyed = false
	switch route := int(ev.Position.Y/l.pitch()) + 1; {
	case route > l.d.Now.Routes():
		l.d.Selection.ChooseRoute(0)
	case ev.Position.X > l.Size().Width-Margin-lockZone:
		l.d.Plan.ToggleLock(route)
	case route == l.d.Selection.Route:
		l.d.Selection.ChooseRoute(0)
	default:
		l.d.Selection.ChooseRoute(route)
		l.d.On.ShowTrip.Send(route)
	}
}

func (l *RouteList) FocusGained()     { l.keyed = true; l.Refresh() }
func (l *RouteList) FocusLost()       { l.keyed = false; l.Refresh() }
func (l *RouteList) TypedRune(r rune) { kit.PassRune(l, r) }

func (l *RouteList) TypedKey(ev *fyne.KeyEvent) {
	switch ev.Name {
	case fyne.KeyDown:
		l.keyed = true
		l.d.Selection.StepRoute(1)
	case fyne.KeyUp:
		l.keyed = true
		l.d.Selection.StepRoute(-1)
	default:
		kit.PassKey(l, ev)
	}
}

func (l *RouteList) CreateRenderer() fyne.WidgetRenderer {
	var pool []*routeCard
	s := &kit.Sketch{Owner: l, Least: func() fyne.Size { return fyne.NewSize(100, float32(l.shown.Routes())*l.pitch()) }}
	s.Arrange = func(size fyne.Size) {
		first := max(int(l.scroll.Offset.Y/l.pitch()), 0)
		s.Parts = nil
		for i := 0; i <= int(l.scroll.Size().Height/l.pitch())+1 && first+i < l.shown.Routes(); i++ {
			if i == len(pool) {
				pool = append(pool, newRouteCard())
			}
			c, route := pool[i], first+i+1
			c.show(l.shown, route, route == l.d.Selection.Route, l.keyed && route == max(l.d.Selection.Route, 1))
			kit.Place(c.sheet, Margin, float32(route-1)*l.pitch(), size.Width-2*Margin, l.pitch()-6)
			s.Parts = append(s.Parts, c.sheet)
		}
	}
	return s
}

// routeCard shows one route's colour, load and totals.
type routeCard struct {
	sheet                          *kit.Card
	swatch                         *canvas.Rectangle
	title, load, detail, more, day *kit.Label
	bar                            *loadBar
	lock                           *widget.Icon
}

func newRouteCard() *routeCard {
	c := &routeCard{
		swatch: &canvas.Rectangle{CornerRadius: 3}, title: kit.NewHeading("").Clipped(), load: kit.NewLabel(""),
		detail: kit.NewLabel("").Small().Muted().Clipped(), more: kit.NewLabel("").Small().Muted().Clipped(),
		day: kit.NewLabel("").Small().Muted().Clipped(),
		bar: newLoadBar(), lock: widget.NewIcon(nil),
	}
	c.sheet = kit.NewCard(kit.Inset(9, 6, kit.Column(4,
		kit.Row(7, kit.Sized(11, 11, c.swatch), kit.Stretch(c.title), c.load, kit.Sized(16, 16, c.lock)), c.bar, kit.Column(0, c.detail, c.day, c.more))))
	return c
}

// hasDay reports whether routes differ in more than their stops: in their hours, trips or further loads.
func hasDay(f *desk.Facts) bool {
	return len(f.Kinds) > 0 || f.VehiclesUse(scenario.VehicleShiftStart, scenario.VehicleBreaks, scenario.VehicleReloads, scenario.VehicleCostPerHour)
}

func dayText(f *desk.Facts, r compile.RouteSummary) string {
	if !hasDay(f) {
		return ""
	}
	u := f.Compiled.Units
	parts := []string{words.If(f.Timed(), u.Time(r.Leave)+"–"+u.Time(r.Return)), words.If(r.Trips() > 1, words.Plural(r.Trips(), "trip"))}
	for _, hold := range r.Holds[1:] {
		parts = append(parts, hold.String())
	}
	return words.Dotted(parts...)
}

var iconUnlocked = theme.NewColoredResource(iconUnlock, theme.ColorNameDisabled)

func (c *routeCard) show(f *desk.Facts, number int, chosen, focused bool) {
	r := f.Plan.Routes[number-1]
	colour := render.RouteColour(number, kit.DarkTheme())
	c.swatch.FillColor, c.title.Text, c.load.Text = colour, fmt.Sprintf("Route %d", number), r.Holds[0].String()
	c.day.Text = dayText(f, r)
	c.day.Hidden = c.day.Text == ""
	totals, u := verdict.Totals(f.Scenario, r.Distance, r.Duration, r.Waiting), f.Compiled.Units
	first, driver := min(len(totals), 2), scenario.Driver(f.Scenario, number)
	c.detail.Text = words.Dotted(words.Plural(len(r.Visits), "stop"), words.Dotted(totals[:first]...))
	c.more.Text = words.Dotted(words.If(u.Priced, words.If(u.Currency == "", "cost ")+u.Cost(r.Cost)), words.Dotted(totals[first:]...),
		words.If(driver != r.VehicleName || len(f.Vehicles) == 1, driver))
	c.more.Hidden = c.more.Text == ""
	if f.Plan.Load == 0 && r.Load == 0 && r.Capacity == 0 {
		c.load.Text = ""
	}
	if len(f.Vehicles) > 1 {
		c.title.Text = fmt.Sprint(number, " · ", r.VehicleName)
	}
	c.bar.share, c.bar.colour = 0, color.Color(colour)
	if r.Full() > 0 {
		c.bar.share = r.Full()
	} else if f.Plan.Load > 0 {
		c.bar.share = min(r.Load/f.Plan.Load, 1)
	}
	c.lock.Resource = iconUnlocked
	if r.Locked {
		c.lock.Resource = iconLock
	}
	c.sheet.Fill, c.sheet.Edge, c.load.Colour = kit.ColourCard, theme.ColorNameSeparator, theme.ColorNameForeground
	if r.Broken {
		c.sheet.Fill, c.load.Colour = kit.ColourErrorWash, theme.ColorNameError
	}
	if chosen {
		c.sheet.Fill = theme.ColorNameSelection
	}
	if focused {
		c.sheet.Edge = theme.ColorNamePrimary
	}
}
