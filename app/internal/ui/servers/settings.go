package servers

import (
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/ui/kit"
)

// serverField edits a preference that holds a server's address, which check vets unless it is blank.
func serverField(d *desk.Desk, pref, hint string, check func(string) error) *kit.Field {
	f := kit.NewValueField(hint, func(text string) error {
		if text = strings.TrimSpace(text); text != "" {
			if err := check(text); err != nil {
				return err
			}
		}
		d.Prefs.SetString(pref, text)
		return nil
	})
	f.Reset(d.Prefs.String(pref))
	return f
}

const roadServerHint, addressServerHint = "Such as http://localhost:5000", "A Nominatim server's address"

// askServer shows a dialog around a field for a server's address. The address is remembered, and so agreed to, only if
// the user goes ahead.
func askServer[Client any](d *desk.Desk, h *kit.Host, title, verb, pref string, server *kit.Field, content fyne.CanvasObject,
	connect func(address string) (Client, error), then func(Client),
) {
	var m *kit.Modal
	m = h.ShowModal(title, kit.Column(10, content, mapInstead(d, h)), fyne.NewSize(540, 0), prompt.Action{Label: "Cancel"}, prompt.Action{Label: verb, Primary: true, Stay: true, Do: func() {
		client, err := connect(server.Text)
		if err != nil {
			server.Problem.Say("Give the server's address, beginning with http:// or https://.")
			m.Refresh()
			return
		}
		d.Prefs.SetString(pref, strings.TrimSpace(server.Text))
		m.Close()
		then(client)
	}})
	kit.Focus(server)
}

func newGeocoder(address string) (maps.Addresses, error) {
	return online.NewGeocoder(address, online.CacheDir())
}

// Settings edits the three servers.
func Settings(d *desk.Desk, h *kit.Host) {
	shown := kit.NewCheck("Show a street map under latitudes and longitudes", d.Maps.SetStreetMap)
	shown.Display(d.Prefs.Bool(desk.PrefStreetMap))
	tiles := serverField(d, desk.PrefTileServer, online.OpenStreetMap().URL, func(text string) error { return online.TileServer{URL: text}.Check() })
	credit := serverField(d, desk.PrefTileCredit, geo.OSMCredit, func(string) error { return nil })
	for _, f := range []*kit.Field{tiles, credit} {
		store := f.Commit
		f.Commit = func(text string) error {
			err := store(text)
			d.Maps.SetStreetMap(shown.Checked)
			return err
		}
	}
	roads := serverField(d, desk.PrefRoadServer, roadServerHint, func(text string) error { _, err := online.NewOSRM(text); return err })
	addresses := serverField(d, desk.PrefAddressServer, addressServerHint, func(text string) error { _, err := newGeocoder(text); return err })
	h.ShowForm("Maps and servers", kit.Column(10,
		shown,
		kit.Explained("Tile server", tiles, "It sees the areas that you look at, but not your stops."),
		kit.Explained("Credit", credit, "Shown on the map and in exports, as the tiles' licence requires."),
		kit.Explained("Road server", roads, "An OSRM server. It is sent the stops' coordinates once you ask for road distances."),
		kit.Explained("Address server", addresses, "It is sent the addresses and places that you ask it to find."),
	), tiles, credit, roads, addresses)
}
