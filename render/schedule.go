package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"milkrun/render/internal/palette"
	"milkrun/render/internal/pen"
)

// ScheduleChart shows each route's day: driving, waiting, service and the stops' windows.
type ScheduleChart struct {
	// Routes is in the order of the scene's, so that the colours agree.
	Routes []Timeline
	// Focus is the number of a route to show alone, with a row for each stop, or zero.
	Focus int
	// Clock says that times are minutes after midnight, to be written as times of day.
	Clock bool
	// Selected lists visits to ring. Gap, if not nil, marks the place before a visit, or after a route's last.
	Selected []Call
	Gap      *Call
	// Card, if not nil, is shown beside a point of the screen.
	Card *Card
}

// Call is a visit in a schedule, by its route's number and its index in that route.
type Call struct{ Route, Visit int }

// Card is a few lines of text, heading first.
type Card struct {
	At    Point
	Lines []string
}

// Timeline is one route's day, from its beginning to its end.
type Timeline struct {
	Start, End float64
	Visits     []Visit
	// Pauses are in order. Windows holds those that visits have besides their own.
	Pauses  []Pause
	Windows []Window
	// EndName names the last row, if the route does not end back at the depot.
	EndName string
}

// Pause is an activity on the way to a visit, or past the last to the end. The vehicle waits from Arrive to Start.
type Pause struct {
	Activity             Activity
	Name                 string
	Before               int
	Arrive, Start, Leave float64
}

// Window is a span within which a visit, given by its index, could have started. Close may be infinite.
type Window struct {
	Visit       int
	Open, Close float64
}

// eachWindow calls visit for every window of a route's visit.
func (t Timeline) eachWindow(i int, visit func(open, close float64)) {
	if v := t.Visits[i]; v.HasWindow {
		visit(v.Open, v.Close)
	}
	for _, w := range t.Windows {
		if w.Visit == i {
			visit(w.Open, w.Close)
		}
	}
}

// Visit is the time spent at a stop: waiting from Arrive to Start, then service until Leave.
type Visit struct {
	Name                 string
	Arrive, Start, Leave float64
	// Open and Close bound the start of service, if HasWindow. Close may be infinite.
	Open, Close float64
	HasWindow   bool
	// Note is written after it, where the route is shown alone.
	Note string
}

func (v Visit) late() bool { return v.HasWindow && v.Start > v.Close }

// scheduleLayout says where a schedule's times and rows lie.
type scheduleLayout struct {
	*ScheduleChart
	x        axis
	top, row float64
	rows     int
	// alone is the number of the route that has a row for each stop, or zero.
	alone int
}

// layOut reports false if there is nothing to draw.
func (c *ScheduleChart) layOut(width, height float64) (scheduleLayout, bool) {
	routes := c.Routes
	l := scheduleLayout{ScheduleChart: c, rows: len(routes), x: axis{low: math.Inf(1), high: math.Inf(-1), start: 48, end: width - 18}}
	if c.Focus > 0 && c.Focus <= len(routes) {
		routes = routes[c.Focus-1 : c.Focus]
		l.alone, l.rows, l.x.start = c.Focus, len(routes[0].Visits)+1, min(150, width/4)
	}
	for _, route := range routes {
		l.x.low, l.x.high = min(l.x.low, route.Start), max(l.x.high, route.End)
	}
	ok := l.x.low < l.x.high
	l.x.high += (l.x.high - l.x.low) * 0.02
	l.top = placeKeys(width, c.keys(new(pen.Pen), color.NRGBA{}), func(key, pen.Point) {}) + 2
	l.row = min((height-26-l.top)/float64(l.rows), 110)
	return l, ok
}

func (c *ScheduleChart) keys(p *pen.Pen, colour color.NRGBA) []key {
	keys := []key{
		{text: "Driving", line: pen.Solid(colour, 2)},
		{text: "Waiting", line: waitingStroke(p)},
		{text: "Service", patch: colour},
		{text: "Window", patch: windowColour(p, colour)},
	}
	for activity, text := range []string{Resting: "Break", Loading: "Loading"} {
		if slices.ContainsFunc(c.Routes, func(t Timeline) bool {
			return slices.ContainsFunc(t.Pauses, func(pause Pause) bool { return pause.Activity == Activity(activity) })
		}) {
			keys = append(keys, key{text: text, symbol: func(at pen.Point) { drawPause(p, Pause{Activity: Activity(activity)}, pen.Around(at, 16, 13), colour) }})
		}
	}
	return keys
}

func (c *ScheduleChart) draw(painter *painter) {
	p := &painter.Pen
	l, ok := c.layOut(p.W, p.H)
	if !ok {
		drawEmpty(p, "The schedule appears here once routes have times")
		return
	}
	colour := p.Stop
	if l.alone > 0 {
		colour = p.Route(l.alone)
	}
	drawKeys(p, c.keys(p, colour))
	c.drawTimes(p, l.x, l.top, l.top+l.row*float64(l.rows))
	if l.alone > 0 {
		drawStopRows(p, c.Routes[l.alone-1], l.x, l.top, l.row, colour)
	} else {
		every := int(math.Ceil((chipHeight + 1) / max(l.row, 0.01)))
		for r, route := range c.Routes {
			y := l.top + (float64(r)+0.5)*l.row
			if number := strconv.Itoa(r + 1); r%every == 0 {
				drawBadge(p, pen.Point{X: l.x.start - 10 - badgeWidth(number), Y: y}, p.Route(r+1), number)
			}
			drawRouteRow(p, route, l.x, y, l.row, p.Route(r+1))
		}
	}
	l.drawPointer(p)
}

func (c *ScheduleChart) drawTimes(p *pen.Pen, x axis, top, bottom float64) {
	step := x.step(64)
	if c.Clock {
		least := (x.high - x.low) * 64 / max(x.end-x.start, 64)
		for _, minutes := range []float64{1440, 720, 360, 180, 120, 60, 30, 15, 10, 5, 2, 1} {
			if minutes >= least {
				step = minutes
			}
		}
	}
	for _, t := range x.ticks(step) {
		label := tickLabel(t, step)
		if c.Clock {
			label = clockTime(t)
		}
		p.Rect(pen.Box{X: x.at(t) - 0.5, Y: top, W: 1, H: bottom - top}, p.Grid)
		drawTick(p, x.at(t), bottom, label)
	}
	p.Rect(pen.Box{X: x.start, Y: bottom, W: x.end - x.start, H: 1}, p.Rule)
}

func waitingStroke(p *pen.Pen) pen.Stroke { return pen.Solid(p.Muted, 1.6).Dashed(0.4, 3.6) }

func windowColour(p *pen.Pen, c color.NRGBA) color.NRGBA { return palette.Mix(c, p.Paper, 0.76) }

// span returns the box from one time to another, cut to the axis and never too thin to see.
func span(x axis, from, to, y, height float64) pen.Box {
	left, right := x.at(min(max(from, x.low), x.high)), x.at(min(max(to, x.low), x.high))
	return pen.Box{X: left, Y: y - height/2, W: max(right-left, 2), H: height}
}

// drawVisit draws the drive that began at left, the wait and the service, and returns the service's box.
func drawVisit(p *pen.Pen, v Visit, left float64, x axis, y, height float64, c color.NRGBA) pen.Box {
	at := func(t float64) pen.Point { return pen.Point{X: x.at(t), Y: y} }
	p.Line(pen.Solid(c, min(2, height/2)), at(left), at(v.Arrive))
	if v.Start > v.Arrive {
		p.Line(waitingStroke(p), at(v.Arrive), at(v.Start))
	}
	if v.late() {
		c = p.Bad
	}
	service := span(x, v.Start, v.Leave, y, height)
	p.Rounded(service, 2, c)
	return service
}

// drawPauses draws what comes between the time left and a visit, and returns when the last of it is over.
func drawPauses(p *pen.Pen, route Timeline, before int, left float64, x axis, y, height float64, c color.NRGBA) float64 {
	for _, pause := range route.Pauses {
		if pause.Before == before {
			box := drawVisit(p, Visit{Arrive: pause.Arrive, Start: pause.Start, Leave: pause.Leave}, left, x, y, height, c)
			drawPause(p, pause, pen.Around(box.Centre(), max(box.W, 5), box.H), c)
			left = pause.Leave
		}
	}
	return left
}

// drawPause draws a break as an empty box and loading as a dark one, like the depot, with a name or a symbol if it fits.
func drawPause(p *pen.Pen, pause Pause, box pen.Box, c color.NRGBA) {
	fill, ink := p.Paper, palette.Mix(c, p.Ink, 0.35)
	if pause.Activity == Loading {
		c, fill, ink = p.Ink, p.Ink, p.Paper
	}
	p.Rounded(box, 2, c)
	p.Rounded(box.Grown(-min(1.2, box.H/4)), 1, fill)
	switch font := pen.Regular(10); {
	case pause.Name != "" && box.H >= 12 && font.Width(pause.Name)+6 <= box.W:
		p.Text(box.Centre(), pen.Centre, font, ink, pause.Name)
	case min(box.W, box.H) >= 9:
		drawActivity(p, pause.Activity, box.Centre(), min(box.W, box.H, 15)*0.28, ink)
	}
}

// drawRouteRow draws a whole route on one row. Windows overlap, so they take turns on thin lines under it.
func drawRouteRow(p *pen.Pen, route Timeline, x axis, y, row float64, c color.NRGBA) {
	height, left := min(row*0.46, 26), route.Start
	for i, v := range route.Visits {
		if lane := min(row/14, 3.5); row >= 12 {
			route.eachWindow(i, func(open, close float64) {
				if close >= x.low && open <= x.high {
					p.Rect(span(x, open, close, y+height/2+lane*(1+1.3*float64(i%3)), lane), palette.Mix(c, p.Paper, 0.6))
				}
			})
		}
		service := drawVisit(p, v, drawPauses(p, route, i, left, x, y, height, c), x, y, height, c)
		for _, text := range []string{v.Name, strconv.Itoa(i + 1)} { // the call's number, where its name does not fit
			if font := pen.Regular(10); height >= 11 && font.Width(text)+4 <= service.W {
				p.Text(service.Centre(), pen.Centre, font, palette.On(c), text)
				break
			}
		}
		left = v.Leave
	}
	left = drawPauses(p, route, len(route.Visits), left, x, y, height, c)
	drawVisit(p, Visit{Arrive: route.End, Start: route.End, Leave: route.End}, left, x, y, height/2, c)
}

// drawStopRows draws one route as a staircase, a row for each stop and one for the way back.
func drawStopRows(p *pen.Pen, route Timeline, x axis, top, row float64, c color.NRGBA) {
	font, left := pen.Regular(min(max(row-1, 9), 11.5)), route.Start
	every := int(math.Ceil(font.Size / max(row, 0.01)))
	for i := range len(route.Visits) + 1 {
		v, y := Visit{Name: cmp.Or(route.EndName, "Back at the depot"), Arrive: route.End, Start: route.End, Leave: route.End}, top+(float64(i)+0.5)*row
		if i < len(route.Visits) {
			v = route.Visits[i]
		}
		if i%every == 0 {
			p.Text(pen.Point{X: x.start - 8, Y: y}, pen.Right, font, p.Ink, font.Shorten(v.Name, x.start-14))
		}
		if i < len(route.Visits) {
			route.eachWindow(i, func(open, close float64) {
				if close >= x.low && open <= x.high || v.late() {
					p.Rounded(span(x, open, close, y, min(row*0.8, 28)), 3, windowColour(p, c))
				}
			})
		}
		if i > 0 {
			p.Line(pen.Solid(palette.Mix(c, p.Paper, 0.5), 1), pen.Point{X: x.at(left), Y: y - row}, pen.Point{X: x.at(left), Y: y})
		}
		height := min(row*0.55, 18)
		service := drawVisit(p, v, drawPauses(p, route, i, left, x, y, height, c), x, y, height, c)
		if note, right := pen.Regular(min(font.Size, 10.5)), service.X+service.W+8; every == 1 && v.Note != "" && right+note.Width(v.Note) < p.W {
			p.Text(pen.Point{X: right, Y: y}, pen.Left, note, p.Muted, v.Note)
		}
		left = v.Leave
	}
}
