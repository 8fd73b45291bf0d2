package servers

import (
	"cmp"
	"context"
	"errors"

	"milkrun/app/internal/desk"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/roads"
	"milkrun/app/internal/ui/kit"
	"milkrun/app/internal/words"
)

// Roads asks which server to use, and fetches road distances from it.
func Roads(d *desk.Desk, h *kit.Host) {
	s := d.Current()
	if err := roads.Possible(s); err != nil {
		d.Prompt.ShowError("Road distances cannot be fetched yet", err)
		return
	}
	server := kit.NewField(cmp.Or(d.Prefs.String(desk.PrefRoadServer), words.If(!s.Travel.Roads.Profiled(), s.Travel.Roads.Server())))
	server.PlaceHolder = roadServerHint
	askServer(d, h, "Road distances", "Fetch roads", desk.PrefRoadServer, server, kit.Column(10,
		kit.NewLabel("Distances, driving times and the routes' shapes come from an OSRM server. They are saved with the scenario, "+
			"so it opens and solves offline afterwards.").Wrapped(),
		kit.FormRow("Server", 56, server),
		kit.NewNote("It is sent the coordinates of these stops, and of any that you add or move. "+
			"The manual's page on maps shows how to run your own."),
	), func(address string) (maps.Legs, error) { return online.NewOSRM(address) }, func(client maps.Legs) { fetchRoads(d, h, client) })
}

func fetchRoads(d *desk.Desk, h *kit.Host, client maps.Legs) {
	s := d.Current()
	h.WithProgress("Fetching road distances", "legs", func(ctx context.Context, progress func(done, total int)) func() {
		fetched, err := roads.Fetch(ctx, client, s, progress)
		return func() {
			switch {
			case errors.Is(err, context.Canceled):
			case err != nil:
				d.Prompt.ShowError("The roads could not be fetched", err)
			default:
				d.Maps.UseRoads(fetched)
			}
		}
	})
}
