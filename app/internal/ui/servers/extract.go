package servers

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/document"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/system"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// prefDownload holds the address of the last download, so that one that broke off is taken up with a click.
const prefDownload = "mapDownload"

// OpenMap opens or downloads an extract, and says how vehicles drive on its roads.
func OpenMap(d *desk.Desk, h *kit.Host) {
	var m *kit.Modal
	leaving := func(do func()) func() { return func() { m.Close(); do() } }
	address := kit.NewField(d.Prefs.String(prefDownload))
	address.PlaceHolder = "https://…/region-latest.osm.pbf"
	download := func() {
		job, err := online.NewDownload(address.Text, system.UserFolder("Downloads"))
		if err != nil {
			address.Problem.Say("Paste the address of a file that ends in .osm.pbf.")
			m.Refresh()
			return
		}
		m.Close()
		confirmDownload(d, h, strings.TrimSpace(address.Text), job)
	}
	address.OnSubmitted = func(string) { download() }
	content := kit.Column(10,
		kit.NewLabel("One OpenStreetMap extract (.osm.pbf) gives you roads, addresses and a street map, and nothing leaves this computer.").Wrapped(),
		kit.NewLabel("Extracts are free: download.geofabrik.de has countries and regions, and download.bbbike.org has cities. "+
			"Take the smallest that covers your routes.").Muted().Wrapped(),
	)
	if name := d.Extract.Name(); name != "" {
		row := kit.Row(8, kit.Stretch(kit.NewHeading(name).Clipped()))
		if d.Extract.CanUseRoads() {
			row.Add(kit.NewButton("Use its roads", leaving(d.Extract.UseRoads)))
		}
		row.Add(kit.NewButton("Close the map", leaving(d.Extract.Close)))
		content.Add(kit.NewCard(kit.Inset(10, 8, row)))
	}
	var fields []*kit.Field
	if d.Now.Travel.Metric == scenario.Road {
		fields = addDriving(d, content, func() { m.Refresh() })
	}
	content.Add(kit.Explained("Download", kit.Column(2, kit.Row(8, kit.Stretch(address), kit.NewButton("Download…", download)), address.Problem),
		"To fetch an extract, paste its address here."))
	settled := func(then func()) func() {
		return func() {
			if kit.SubmitAll(fields...) {
				leaving(then)()
			}
		}
	}
	open := prompt.Action{Label: "Open a map file…", Primary: d.Extract.Name() == "", Stay: true, Do: settled(d.Extract.Choose)}
	actions := []prompt.Action{{Label: "Close"}, open}
	if !open.Primary {
		actions = []prompt.Action{open, {Label: "Done", Primary: true, Stay: true, Do: settled(func() {})}}
	}
	m = h.ShowModal("Map and roads", content, fyne.NewSize(600, 0), actions...)
	if open.Primary {
		kit.Focus(address)
	}
}

// addDriving adds the rows for the vehicles' profile and the traffic to a form, and returns their fields.
func addDriving(d *desk.Desk, form *fyne.Container, resized func()) []*kit.Field {
	s := d.Current()
	traffic := kit.NewValueField("1: free roads", func(text string) error {
		return d.Edit("Change traffic", func(s *scenario.Scenario) error { return document.SetTraffic(s, text) })
	})
	traffic.Reset(words.If(s.Travel.Traffic.Valid, s.Travel.Traffic.Decimal.String()))
	fields := []*kit.Field{traffic}
	if profiles := s.Profiles(); s.Travel.Roads.Profiled() && len(profiles) == 1 {
		fields = append(fields, addProfile(d, form, profiles[0], resized))
	}
	form.Add(kit.Explained("Traffic", traffic, "Multiplies every driving time: 1.2 is 20% longer."))
	return fields
}

func addProfile(d *desk.Desk, form *fyne.Container, profile geo.Profile, resized func()) *kit.Field {
	mode := profile.Mode
	set := func(size string) error {
		return d.Edit("Change road profile", func(s *scenario.Scenario) error {
			return s.SetEveryVehicle(scenario.VehicleProfile, words.If(mode != geo.Car, string(mode)+" "+size))
		})
	}
	size := kit.NewValueField("18 t 3.8 m", set)
	size.Reset(strings.TrimSpace(strings.TrimPrefix(profile.String(), string(mode))))
	sizeRow := kit.Explained("Size", size, "Laden weight and height. Many limits are missing from maps.")
	kit.SetVisible(sizeRow, mode == geo.Truck)
	form.Add(kit.Explained("Vehicles", kit.NewPicker(geo.Modes(), []string{"Cars", "Vans", "Trucks", "Bicycles"}, mode, func(picked geo.Mode) {
		mode = picked
		size.Reset("")
		_ = set("") // a mode alone is always a profile
		kit.SetVisible(sizeRow, mode == geo.Truck)
		resized()
	}), "For a mixed fleet, give each vehicle type its road profile."))
	form.Add(sizeRow)
	return size
}

func confirmDownload(d *desk.Desk, h *kit.Host, address string, job online.Download) {
	_, absent := os.Stat(job.Path)
	h.Ask("Download "+filepath.Base(job.Path)+"?",
		"It comes from "+desk.HostOf(address)+", which will see your internet address. It will be kept in "+filepath.Dir(job.Path)+
			words.If(absent == nil, ", in place of the file of that name")+". If you cancel, the next attempt goes on from there.",
		prompt.Action{Label: "Cancel"}, prompt.Action{Label: "Download", Primary: true, Do: func() {
			d.Prefs.SetString(prefDownload, address)
			runDownload(d, h, job)
		}})
}

func runDownload(d *desk.Desk, h *kit.Host, job online.Download) {
	h.WithProgress("Downloading "+filepath.Base(job.Path), "MB", func(ctx context.Context, progress func(done, total int)) func() {
		err := job.Run(ctx, progress)
		return func() {
			switch {
			case err == nil:
				d.Extract.Open(job.Path)
			case !errors.Is(err, context.Canceled):
				h.Ask("The map was not downloaded", words.Sentence(err.Error()),
					prompt.Action{Label: "Close"}, prompt.Action{Label: "Try again", Primary: true, Do: func() { runDownload(d, h, job) }})
			}
		}
	})
}

// mapInstead is the link from a dialog about a server to the one about a map file.
func mapInstead(d *desk.Desk, h *kit.Host) fyne.CanvasObject {
	return kit.Row(0, kit.NewButton("Use a map file instead, with no server…", func() {
		h.TopModal().Close()
		OpenMap(d, h)
	}).Styled(kit.LookLink), kit.Spring())
}
