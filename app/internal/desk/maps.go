package desk

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"strings"
	"time"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/verdict"
	"milkrun/app/internal/words"
)

// The preferences that hold the servers that the user has chosen. None has a default that is used unasked.
const (
	PrefStreetMap     = "streetMap"
	PrefTileServer    = "tileServer"
	PrefTileCredit    = "tileCredit"
	PrefRoadServer    = "roadServer"
	PrefAddressServer = "addressServer"
)

// Maps holds the street map, and keeps road distances complete.
type Maps struct {
	d     *Desk
	tiles maps.Tiles
	// offered says that the street map has been suggested, and offline that the user has been told of its failure.
	offered, offline bool
	// hidden says that the user has turned off the map file's street map.
	hidden bool

	roadsDue      loop.Timer
	fetchingRoads bool
	// roadsFailed stops fetches in the background until the user tries again.
	roadsFailed bool
}

func (m *Maps) tileServer() online.TileServer {
	if address := m.d.Prefs.String(PrefTileServer); address != "" {
		return online.TileServer{URL: address, Credit: cmp.Or(m.d.Prefs.String(PrefTileCredit), geo.OSMCredit)}
	}
	return online.OpenStreetMap()
}

// Agreed reports whether the user has agreed to the street map.
func (m *Maps) Agreed() bool { return m.d.Prefs.Bool(PrefStreetMap) }

// own reports whether the street map comes from the open map file. Beneath stops on a plane, it is for those being imported.
func (m *Maps) own() bool { return m.d.Extract.serves() || m.d.Extract.open != nil && !m.d.Now.Globe }

func (m *Maps) shown() bool { return m.Tiles() != nil }

// arrivals returns a function by which any goroutine can tell of new tiles.
func (m *Maps) arrivals() func() {
	merged := loop.Merge(m.d.Post, 60*time.Millisecond, func([]struct{}) { m.tilesArrived() })
	return func() { merged.Send(struct{}{}) }
}

// Tiles returns the street map: the open map file's, or else a server's if the user has agreed to it, or else nil.
func (m *Maps) Tiles() maps.Tiles {
	switch {
	case m.own() && m.hidden:
		return nil
	case m.own():
		return m.d.Extract.tiles
	case m.tiles == nil && m.Agreed():
		// The address was checked when it was typed; a damaged preference means no map.
		if tiles, err := online.NewTiles(m.tileServer(), online.CacheDir(), m.arrivals()); err == nil {
			m.tiles = tiles
		}
	}
	return m.tiles
}

func (m *Maps) tilesArrived() {
	if m.tiles != nil && m.tiles.Err() != nil && !m.offline {
		m.offline = true
		m.d.Notices.Tell("The street map could not be loaded, so a grid is shown: " + m.tiles.Err().Error() + ".")
	}
	m.d.On.Tiles.Send()
}

// SetStreetMap records the user's answer, and starts afresh with the server now chosen.
func (m *Maps) SetStreetMap(shown bool) {
	m.d.Prefs.SetBool(PrefStreetMap, shown)
	if m.tiles != nil {
		m.tiles.Close()
	}
	m.tiles, m.offline = nil, false
	m.tilesArrived()
}

func (m *Maps) toggleStreetMap() {
	if m.own() {
		m.hidden = !m.hidden
		m.d.On.Tiles.Send()
	} else if m.Agreed() {
		m.SetStreetMap(false)
	} else {
		m.AskTiles()
	}
}

// AskTiles asks for consent to the street map, unless it has been given.
func (m *Maps) AskTiles() {
	if m.own() {
		m.hidden = false
		m.d.On.Tiles.Send()
	} else if !m.Agreed() {
		m.d.Prompt.Ask("Show a street map?",
			"The map's pictures come from "+HostOf(m.tileServer().URL)+", which will see your internet address and the areas "+
				"that you look at. Your stops are not sent. A map file needs no server, and has the roads and addresses too.",
			m.d.Commands.OpenMap.As("Map file…"), m.d.Commands.Servers.As("Other server…"), prompt.Action{Label: "Not now"},
			prompt.Action{Label: "Show street map", Primary: true, Do: func() { m.SetStreetMap(true) }})
	}
}

// offerTiles suggests the street map for places on the globe, without asking anything of any server.
func (m *Maps) offerTiles() {
	if d := m.d; d.Now.Globe && !d.Now.Empty() && !m.Agreed() && !m.offered && !m.own() && d.Now.Travel.Map == "" {
		m.offered = true
		offer := &Notice{Text: "These stops can be shown on a street map.", Actions: []prompt.Action{
			{Label: "Show streets…", Do: m.AskTiles}, d.Commands.OpenMap.As("Use a map file…"),
		}}
		d.Notices.expire(d.Notices.add(offer), 3*noticeLife)
	}
}

// HostOf returns the part of a server's address that names the machine.
func HostOf(address string) string {
	if u, err := url.Parse(strings.NewReplacer("{", "", "}", "").Replace(address)); err == nil && u.Host != "" {
		return u.Host
	}
	return address
}

// UseRoads makes the scenario measure along roads that have been fetched.
func (m *Maps) UseRoads(fetched *geo.Roads) {
	m.roadsFailed = false
	m.d.Set("Use road distances", func(s *scenario.Scenario) { roads.Use(s, fetched) })
	m.d.Notices.Tell("Distances and driving times now follow the roads.")
	m.showRoadTrouble()
}

// showRoadTrouble highlights the stops that cannot be reached or that lie far from a road.
func (m *Maps) showRoadTrouble() {
	d := m.d
	var troubled []int
	for _, warning := range append(verdict.Warnings(d.Current()), roads.Unreachable(d.Current())) {
		if warning.Kind == verdict.WarnOffRoad && warning.Text != "" {
			troubled = append(troubled, warning.Stops...)
			d.Notices.Warn(warning.Text, prompt.Action{Label: "Show", Stay: true, Do: func() { d.Selection.Highlight(warning.Stops) }})
		}
	}
	if troubled != nil {
		d.Selection.Highlight(troubled)
	}
}

// followRoads keeps a scenario that is on roads complete: soon after a change it gets the legs of new places and the shapes
// of a new plan. A file cannot make it call a server: it must be the one that this user has chosen.
func (m *Maps) followRoads() {
	d, e := m.d, m.d.Extract
	e.seek()
	switch s := d.Current(); {
	case s.Travel.Metric != scenario.Road || m.roadsFailed:
	case e.legs() == nil:
		m.roadsDue.After(d.Post, 400*time.Millisecond, func() {
			client, err := online.NewOSRM(d.Prefs.String(PrefRoadServer))
			if s := d.Current(); err == nil && client.Name() == s.Travel.Roads.Server() && roads.Possible(s) == nil {
				m.updateRoads(client)
			}
		})
	case e.open.Ready(s.Profiles()):
		m.updateRoads(e.legs())
	case !e.busy:
		e.prepare(func(err error) {
			if err != nil {
				m.failRoads(err)
			}
			m.followRoads()
		})
	}
}

func (m *Maps) updateRoads(source maps.Legs) {
	d, s := m.d, m.d.Current()
	if m.fetchingRoads || !roads.Due(s) {
		return
	}
	m.fetchingRoads = true
	d.Post.Go(func() func() {
		fetched, err := roads.Update(context.Background(), source, s, nil)
		return func() {
			switch m.fetchingRoads = false; {
			case d.Current().Travel.Roads != s.Travel.Roads || d.Current().Travel.Map != s.Travel.Map: // undone, or another document
				m.followRoads()
			case err != nil:
				m.failRoads(err)
			default:
				d.doc.Amend(func(s *scenario.Scenario) { s.Travel.Roads = fetched })
				if d.changed(); roads.Lacking(s) != nil {
					m.showRoadTrouble()
				}
			}
		}
	})
}

func (m *Maps) failRoads(err error) {
	if errors.Is(err, context.Canceled) {
		err = errors.New("the roads for these vehicles have not been prepared")
	}
	m.roadsFailed = true
	m.d.Notices.Warn(words.Sentence(err.Error()), prompt.Action{Label: "Try again", Do: func() {
		m.roadsFailed = false
		m.followRoads()
	}})
}
