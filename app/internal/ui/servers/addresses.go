package servers

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// askAddressServer has the user choose the server, having told them what it will be sent. With a map file there is no need.
func askAddressServer(d *desk.Desk, h *kit.Host, title, sent, verb string, then func(maps.Addresses)) {
	if own := d.Extract.Addresses(); own != nil {
		then(own)
		return
	}
	server := kit.NewField(d.Prefs.String(desk.PrefAddressServer))
	server.PlaceHolder = addressServerHint
	public := kit.NewButton("Use OpenStreetMap's public server", func() { server.SetText(online.PublicNominatim) }).Styled(kit.LookLink)
	askServer(d, h, title, verb, desk.PrefAddressServer, server, kit.Column(10,
		kit.NewLabel(sent+" will leave this computer for the server that you name here. Its answers are kept, so nothing is sent twice.").Wrapped(),
		kit.FormRow("Server", 56, server),
		kit.Column(2, kit.Row(0, public, kit.Spring()), kit.NewNote("That one is for occasional use, at one address a second, and not for "+
			"personal or confidential data. Its results are "+geo.OSMCredit+".")),
	), newGeocoder, then)
}

// Locate places the stops that have only an address, lists the doubtful ones for review, and then goes on.
func Locate(d *desk.Desk, h *kit.Host, then func()) {
	s := d.Current()
	stops := desk.Unlocated(s)
	if len(stops) == 0 || !s.Globe {
		d.Notices.Tell("No stop on a street map is waiting to be located. Import a table that has addresses and no coordinates.")
		return
	}
	var addresses []string
	for _, stop := range stops {
		addresses = append(addresses, stop.Address)
	}
	var near []geo.Point
	for _, stop := range s.Stops {
		if stop.Place.Known {
			near = append(near, stop.Place.Point())
		}
	}
	askAddressServer(d, h, "Locate addresses", "The addresses of "+words.Plural(len(stops), "stop"), "Locate", func(geocoder maps.Addresses) {
		h.WithProgress("Locating addresses", "addresses", func(ctx context.Context, progress func(done, total int)) func() {
			found, err := maps.Locate(ctx, geocoder, addresses, near, progress)
			return func() {
				placeLocated(d, h, geocoder, stops, found, then)
				if err != nil && !errors.Is(err, context.Canceled) {
					d.Prompt.ShowError(fmt.Sprintf("Stopped after %d of %d addresses", len(found), len(stops)), err)
				}
			}
		})
	})
}

// doubtful is an address under review.
type doubtful struct {
	stop    scenario.Stop
	matches []maps.Match
	// chosen is an index into matches, or -1.
	chosen int
	// doubt stays with the stop, unless the user chooses a match.
	doubt string
}

func placeLocated(d *desk.Desk, h *kit.Host, geocoder maps.Addresses, stops []scenario.Stop, found []maps.Located, then func()) {
	var sure, unsure []*doubtful
	for i, l := range found {
		item := &doubtful{stop: stops[i], matches: l.Matches, chosen: min(len(l.Matches), 1) - 1, doubt: l.Doubt}
		if l.Doubt == "" {
			sure = append(sure, item)
		} else {
			unsure = append(unsure, item)
		}
	}
	placeChosen(d, sure)
	if len(unsure) == 0 {
		then()
		return
	}
	const mostShown = 100
	intro := fmt.Sprintf("Placed %s. Check these %d: choose the right match, or mend the address and press Enter.",
		words.Plural(len(sure), "stop"), len(unsure))
	if len(unsure) > mostShown {
		unsure, intro = unsure[:mostShown], intro+" Locate addresses again for those past the first hundred."
	}
	list := kit.Column(8)
	for _, item := range unsure {
		list.Add(reviewCard(geocoder, item, list.Refresh))
	}
	h.ShowModal("Review doubtful addresses", kit.Column(10, kit.NewLabel(intro).Wrapped(), kit.Stretch(container.NewVScroll(list)), kit.NewNote("Addresses "+geo.OSMCredit)),
		fyne.NewSize(860, float32(180+82*min(len(unsure), 5))),
		prompt.Action{Label: "Leave them unplaced"}, prompt.Action{Label: "Place as chosen", Primary: true, Do: func() { placeChosen(d, unsure); then() }})
}

func reviewCard(geocoder maps.Addresses, item *doubtful, resized func()) fyne.CanvasObject {
	why := kit.NewLabel(words.Capital(item.doubt)).Small().Tinted(theme.ColorNameWarning)
	options := container.NewStack()
	offer := func() {
		values, names := []int{-1}, []string{"Leave unplaced"}
		for i, m := range item.matches {
			values, names = append(values, i), append(names, fmt.Sprintf("%d. %s", i+1, m.Name))
		}
		options.Objects = []fyne.CanvasObject{kit.NewPicker(values, names, item.chosen, func(i int) { item.chosen, item.doubt = i, "" })}
		resized()
	}
	offer()
	address := kit.NewField(item.stop.Address)
	address.OnSubmitted = func(text string) {
		why.SetText("Searching…")
		go func() {
			found, err := maps.Locate(context.Background(), geocoder, []string{text}, nil, nil)
			fyne.Do(func() {
				if err != nil {
					why.SetText(words.Sentence(err.Error()))
					return
				}
				item.stop.Address, item.matches, item.chosen = text, found[0].Matches, min(len(found[0].Matches), 1)-1
				item.doubt = found[0].Doubt
				why.SetText(words.Capital(item.doubt))
				offer()
			})
		}()
	}
	return kit.NewCard(kit.Inset(10, 8, kit.Column(6, kit.Row(10, kit.Stretch(kit.NewHeading(item.stop.Label()).Clipped()), why), kit.Row(8, kit.Sized(300, 0, address), kit.Stretch(options)))))
}

func placeChosen(d *desk.Desk, all []*doubtful) {
	placed := 0
	for _, item := range all {
		placed += min(item.chosen+1, 1)
	}
	if placed == 0 {
		return
	}
	d.Apply("Locate addresses", func(s *scenario.Scenario) error {
		index := s.Indices()
		for _, item := range all {
			if i, ok := index[item.stop.ID]; ok && item.chosen >= 0 {
				at := item.matches[item.chosen]
				s.Stops[i].Place, s.Stops[i].Address = scenario.LatLon(at.Lat, at.Lon), item.stop.Address
				s.Stops[i].Doubt = at.Doubted(item.doubt)
			}
		}
		return nil
	})
	d.On.ShowAll.Send()
	d.Notices.Tell("Placed " + words.Plural(placed, "stop") + ".")
}
