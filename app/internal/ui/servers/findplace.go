package servers

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// FindPlace searches for a town or an address, to move the map there or to put a stop on it.
func FindPlace(d *desk.Desk, h *kit.Host) {
	if geocoder, err := newGeocoder(d.Prefs.String(desk.PrefAddressServer)); err == nil && d.Extract.Addresses() == nil {
		showPlaceSearch(d, h, geocoder)
		return
	}
	askAddressServer(d, h, "Find a place", "What you search for", "Continue", func(geocoder maps.Addresses) { showPlaceSearch(d, h, geocoder) })
}

func showPlaceSearch(d *desk.Desk, h *kit.Host, geocoder maps.Addresses) {
	query, results := kit.NewField(""), kit.Column(4)
	query.PlaceHolder = "A town, a street or an address"
	state := kit.NewNote("Searches go to " + desk.HostOf(d.Prefs.String(desk.PrefAddressServer)) + " when you press Enter.")
	suggester, instant := geocoder.(maps.Suggester)
	if instant {
		state.SetText("Searches " + d.Extract.Name() + " as you type.")
	}
	var m *kit.Modal
	var shown []maps.Match
	stop := func() {}
	show := func(matches []maps.Match, err error) {
		results.RemoveAll()
		switch shown = matches; {
		case strings.TrimSpace(query.Text) == "":
			state.SetText("")
		case err != nil:
			state.Set(words.Sentence(err.Error()), theme.ColorNameError)
		case len(matches) == 0:
			state.Set("Nothing was found. Try fewer words, or add the town.", kit.ColourMuted)
		default:
			state.Set("Places "+geo.OSMCredit, kit.ColourMuted)
		}
		for _, match := range matches {
			results.Add(placeRow(d, match, m.Close))
		}
		m.Refresh()
	}
	search := func() {
		stop()
		var ctx context.Context
		ctx, stop = context.WithCancel(context.Background())
		go func(text string) {
			var matches []maps.Match
			var err error
			if instant {
				matches = suggester.Suggest(text)
			} else {
				matches, err = geocoder.Search(ctx, text)
			}
			fyne.Do(func() {
				if ctx.Err() == nil {
					show(matches, err)
				}
			})
		}(query.Text)
	}
	enter := prompt.Action{Label: "Search", Primary: true, Stay: true, Do: func() {
		state.Set("Searching…", kit.ColourMuted)
		search()
	}}
	list := fyne.CanvasObject(results)
	if instant {
		const rows = 6 * 52 // so that the field stays put as the list changes
		list, query.OnChanged = kit.Sized(0, rows, results), func(string) { search() }
		enter.Label, enter.Do = "Show the first", func() {
			if len(shown) > 0 {
				m.Close()
				d.On.ShowPlace.Send(scenario.LatLon(shown[0].Lat, shown[0].Lon))
			}
		}
	}
	m = h.ShowModal("Find a place", kit.Column(10, query, list, state), fyne.NewSize(620, 0), prompt.Action{Label: "Close"}, enter)
	m.OnClosed = func() { stop() }
	kit.Focus(query)
}

func placeRow(d *desk.Desk, match maps.Match, done func()) fyne.CanvasObject {
	visit := func() {
		done()
		d.On.ShowPlace.Send(scenario.LatLon(match.Lat, match.Lon))
	}
	at := scenario.LatLon(match.Lat, match.Lon)
	verb, put := "Add stop", func() { d.Stops.Add(at) }
	if len(d.Selection.Stops) == 1 && !d.Now.Stops[d.Selection.Stops[0]].Place.Known {
		stop := d.Selection.Stops[0]
		verb, put = "Put "+kit.ClipText(d.Now.Mention(stop), 140, kit.SizeBody, fyne.TextStyle{})+" here", func() {
			d.Stops.Place(stop, at)
		}
	} else if !d.Now.Stops[0].Place.Known {
		verb = "Put the depot here"
	}
	name, rest, _ := strings.Cut(match.Name, ", ")
	if len(name) < 5 && strings.ContainsAny(name, "0123456789") { // a house number
		street, town, _ := strings.Cut(rest, ", ")
		name, rest = name+" "+street, town
	}
	return kit.Row(8,
		kit.Stretch(kit.NewTile(kit.Inset(10, 6, kit.Column(1, kit.NewHeading(name).Clipped(), kit.NewLabel(rest).Small().Muted().Clipped())), visit)),
		kit.NewButton(verb, func() { put(); visit() }))
}
