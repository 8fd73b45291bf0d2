package atlas

import (
	"image"
	"image/color"
	"testing"
	"time"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/maps/osm/plane"
	"milkrun/app/internal/testkit"
	"milkrun/render"
)

const level15 = 256 << 15

func around(p plane.Point, pixels float64) geo.Rect {
	x, y, reach := float64(p.X)/plane.Side, float64(p.Y)/plane.Side, pixels/2/level15
	return geo.Rect{MinX: x - reach, MinY: y - reach, MaxX: x + reach, MaxY: y + reach}
}

// ground tells what is drawn at a point by its colour.
func ground(t *testing.T, a *Atlas, p plane.Point) string {
	tiles, err := a.Tiles(nil).Await(t.Context(), around(p, 9), level15)
	testkit.Must(t, err)
	switch c := tiles[0].Image.RGBAAt(4, 4); {
	case c == color.RGBA{255, 255, 255, 255}:
		return "road"
	case int(c.B) > int(c.R)+20:
		return "water"
	case int(c.G) > int(c.R)+8:
		return "green"
	}
	return "land"
}

func TestTheSeaLiesRightOfTheCoastAndHolesStayOpen(t *testing.T) {
	s := osmtest.Draw(`
		w       a      k-------l
		  e-f   |      |   2   |
		  |3|   |  1   | o-p   |
		  h-g   b      | |4|   |
		   0    |      | r-q   |
		        |  y5z |       |
		x       c      n-------m`,
		"ab natural=coastline", "bc natural=coastline", "ehgfe natural=coastline", "y5z", "wx highway=none",
		"klm name=x", "knm name=x", "opqro name=x", "outer:klm outer:knm inner:opqro type=multipolygon landuse=forest")
	a := Build(&s.Data)
	for node, want := range map[rune]string{'0': "water", '1': "land", '2': "green", '3': "land", '4': "land", '5': "road"} {
		if got := ground(t, a, s.Node(node)); got != want {
			t.Errorf("%c lies on %s, want %s", node, got, want)
		}
	}
}

func TestTilesAreDrawnInTheBackgroundAndAnotherZoomStandsIn(t *testing.T) {
	s := osmtest.Draw("a----m----b", "amb highway=primary name=High~Street")
	drawn := make(chan struct{}, 1000)
	tiles := Build(&s.Data).Tiles(func() { drawn <- struct{}{} })
	defer tiles.Close()
	view := around(s.Node('m'), 300)
	testkit.Equal(t, len(tiles.Visible(view, level15)), 0)
	var shown []maps.Tile
	for len(shown) < len(sheet{level15, tiles.style}.covering(view, 0)) {
		select {
		case <-drawn:
			shown = tiles.Visible(view, level15)
		case <-time.After(time.Minute):
			t.Fatal("no tile came")
		}
	}
	names := 0
	for _, tile := range shown {
		testkit.Equal(t, tile.Image.Rect, image.Rect(0, 0, screenTile, screenTile))
		names += len(tile.Names)
	}
	testkit.Equal(t, names, 1)
	testkit.Equal(t, len(tiles.Visible(view, 1.25*level15)) > 0, true)
	testkit.Equal(t, len(tiles.In(render.Style{Dark: true}).Visible(view, level15)), 0)
}
