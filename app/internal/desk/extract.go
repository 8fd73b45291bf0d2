package desk

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
)

// PrefMap is the preference that holds the path of the extract that was opened last.
const PrefMap = "map"

// Extract holds the open map file, which stays open from one scenario to the next.
type Extract struct {
	d     *Desk
	open  *osm.Map
	tiles maps.Tiles
	// sought is the map that the scenario remembers, once it has been looked for, and loads counts the maps asked for.
	sought string
	loads  int
	busy   bool
}

// Name returns the open map's file name, or "".
func (e *Extract) Name() string {
	if e.open == nil {
		return ""
	}
	return filepath.Base(e.open.Path())
}

// serves reports whether the open map is of use for the scenario.
func (e *Extract) serves() bool { return e.open != nil && roads.Covers(e.open, e.d.Current()) }

// Addresses returns the map's addresses, or nil if no map serves the scenario.
func (e *Extract) Addresses() maps.Addresses {
	if !e.serves() {
		return nil
	}
	return e.open.Addresses()
}

// Choose asks for a map file, and opens it.
func (e *Extract) Choose() { e.d.Prompt.ChooseOpen("Open a map", []string{".pbf"}, e.Open) }

// Open prepares a map if need be, and puts the scenario on it.
func (e *Extract) Open(path string) { e.OpenWith(path, "") }

// OpenWith opens a map and then a file, which takes the scenario's place on it. Either path may be empty.
func (e *Extract) OpenWith(path, file string) {
	d := e.d
	if path == "" {
		if file != "" {
			d.File.Open(file)
		}
		return
	}
	e.load(path, d.Current().Profiles(), func(err error) {
		switch {
		case errors.Is(err, context.Canceled):
		case err != nil:
			d.Prompt.ShowError("The map cannot be opened", err)
		case file != "":
			d.File.Open(file)
		case d.Now.Empty() && d.UndoLabel() == "":
			d.Replace(scenario.NewOnGlobe(), "")
			d.Notices.Tell("Click on the map to place the depot and the stops, or import a table with addresses.")
		case !d.Now.Globe:
			d.Notices.Tell(e.Name() + " is ready for stops with addresses, or with latitudes and longitudes. These lie on a plane.")
		case !e.serves():
			d.Notices.Warn("None of these stops lies on " + e.Name() + ". Is it the right region?")
		default:
			if e.UseRoads(); len(Unlocated(d.Current())) > 0 {
				d.Commands.Locate.Run()
			}
		}
	})
}

// load opens a map off the UI thread.
func (e *Extract) load(path string, profiles []geo.Profile, then func(error)) {
	e.run(path, profiles, then, func(ctx context.Context, progress maps.Progress) (*osm.Map, error) {
		return osm.Open(ctx, path, online.CacheDir(), profiles, progress)
	})
}

// run does a job that yields the open map: under a dialog with Cancel, unless all that it needs is prepared.
func (e *Extract) run(path string, profiles []geo.Profile, then func(error), job func(context.Context, maps.Progress) (*osm.Map, error)) {
	e.loads++
	e.busy = true
	asked := e.loads
	work := func(ctx context.Context, progress func(done, total int)) func() {
		m, err := job(ctx, progress)
		return func() {
			if asked != e.loads {
				return
			}
			if e.busy = false; err == nil && m != e.open {
				e.show(m)
			}
			then(err)
		}
	}
	e.d.Post.Go(func() func() {
		if osm.Prepared(path, online.CacheDir(), profiles) {
			return work(context.Background(), nil)
		}
		return func() { e.d.Prompt.WithProgress("Preparing the map, which is done once", "", work) }
	})
}

func (e *Extract) show(m *osm.Map) {
	if e.tiles != nil {
		e.tiles.Close()
	}
	e.open, e.tiles = m, nil
	if e.d.Prefs.SetString(PrefMap, ""); m != nil {
		e.tiles = m.Tiles(e.d.Maps.arrivals())
		e.d.Prefs.SetString(PrefMap, m.Path())
	}
	e.d.On.Tiles.Send()
}

// Close puts the map away. The scenario forgets it, and keeps the roads that it has.
func (e *Extract) Close() {
	e.loads++
	e.busy = false
	if e.show(nil); e.d.Current().Travel.Map != "" {
		e.d.Set("Close the map", func(s *scenario.Scenario) { s.Travel.Map = "" })
	}
}

// Resume opens the map of the last run, if that is quick.
func (e *Extract) Resume() {
	path := e.d.Prefs.String(PrefMap)
	e.d.Post.Go(func() func() {
		ready := path != "" && osm.Prepared(path, online.CacheDir(), nil)
		return func() {
			if ready && e.loads == 0 {
				e.load(path, nil, func(error) { e.replaced() })
			}
		}
	})
}

// CanUseRoads reports whether UseRoads would change anything.
func (e *Extract) CanUseRoads() bool { return e.serves() && e.legs() == nil }

// UseRoads makes the scenario measure along the open map's roads.
func (e *Extract) UseRoads() {
	e.d.Maps.roadsFailed = false
	e.d.Set("Use the map's roads", e.adopt)
	e.d.Notices.Tell("Distances and driving times now follow the roads of " + e.Name() + ".")
}

func (e *Extract) adopt(s *scenario.Scenario) {
	if s.Travel.Roads.Server() != e.open.Legs().Name() {
		s.Travel.Roads = nil
	}
	roads.Use(s, s.Travel.Roads)
	s.Travel.Map = e.open.Path()
}

// replaced puts new work on the open map, and offers that for a scenario that has a file or a result.
func (e *Extract) replaced() {
	d, s := e.d, e.d.Current()
	switch e.sought = ""; {
	case s.Travel.Map != "" || s.Travel.Metric != scenario.Straight || !e.serves():
	case d.File.Path == "" && s.Result == nil && d.UndoLabel() == "":
		d.doc.Amend(e.adopt)
		d.File.markSaved(!d.File.unsaved)
	default:
		offer := &Notice{Text: "These stops lie on " + e.Name() + ".", Actions: []prompt.Action{{Label: "Use its roads", Do: e.UseRoads}}}
		d.Notices.expire(d.Notices.add(offer), 3*noticeLife)
	}
	d.changed()
	d.Maps.followRoads()
}

// isScenarios reports whether the open map is the one that the scenario remembers, or a copy of it.
func (e *Extract) isScenarios() bool {
	t := &e.d.Current().Travel
	return e.open != nil && (e.open.Path() == t.Map || e.open.Legs().Name() == t.Roads.Server())
}

// legs returns the map's roads if the scenario measures along them, and else nil.
func (e *Extract) legs() maps.Legs {
	if !roads.OnMap(e.d.Current()) || !e.isScenarios() {
		return nil
	}
	return e.open.Legs()
}

// seek opens the map that the scenario remembers. A file cannot make it touch a path that this user has never opened.
func (e *Extract) seek() {
	d, s := e.d, e.d.Current()
	if s.Travel.Map == "" || s.Travel.Map == e.sought || !s.Globe || e.isScenarios() {
		return
	}
	e.sought = s.Travel.Map
	lacking := func() {
		name := s.Travel.Map[strings.LastIndexAny(s.Travel.Map, `/\`)+1:]
		d.Notices.Tell("This scenario was planned on the map "+name+", which is not here. It solves without it, but new stops get no roads.",
			prompt.Action{Label: "Open a map…", Do: d.Commands.OpenMap.Run})
	}
	if !osm.Known(s.Travel.Map, online.CacheDir()) {
		lacking()
		return
	}
	e.load(s.Travel.Map, nil, func(err error) {
		if err != nil {
			lacking()
			return
		}
		e.sought = ""
		d.Maps.followRoads()
	})
}

// prepare makes the roads for the scenario's profiles ready.
func (e *Extract) prepare(then func(error)) {
	m, profiles := e.open, e.d.Current().Profiles()
	e.run(m.Path(), profiles, then, func(ctx context.Context, progress maps.Progress) (*osm.Map, error) {
		return m, m.Prepare(ctx, profiles, progress)
	})
}

// settle gives the scenario the legs and shapes that it lacks before anything is shown, if that takes only a moment.
func (e *Extract) settle() {
	const mostRows = 500
	d, s, source := e.d, e.d.Current(), e.legs()
	if source == nil || len(s.Stops)*len(s.Profiles()) > mostRows || !e.open.Ready(s.Profiles()) || !roads.Due(s) {
		return
	}
	if updated, err := roads.Update(context.Background(), source, s, nil); err == nil { // or followRoads will meet the error too
		d.doc.Amend(func(s *scenario.Scenario) { s.Travel.Roads = updated })
		if roads.Lacking(s) != nil {
			d.Post(d.Maps.showRoadTrouble)
		}
	}
}
