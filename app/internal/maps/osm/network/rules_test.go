package network

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/testkit"
)

// trip is a leg on a sketch: the nodes that it passes, which are none if there is no way, and its figures.
type trip struct {
	nodes           string
	metres, seconds float64
}

func drive(t *testing.T, s *osmtest.Sketch, profile string, from, to rune) trip {
	t.Helper()
	p, err := geo.ParseProfile(profile)
	testkit.Must(t, err)
	n := Build(&s.Data, p, func(float64) {})
	a, b := n.Snap(s.Node(from)), n.Snap(s.Node(to))
	shape := n.Shape(a, b)
	got := trip{nodes: s.Spell(shape)}
	testkit.Must(t, n.Table(t.Context(), []Spot{a}, []Spot{b}, func(_, _ int, metres, seconds float64) { got.metres, got.seconds = metres, seconds }))
	if shape != nil && math.Abs(shape.Metres()-got.metres) > 1 {
		t.Errorf("the shape %s has %.0f m and the table %.0f m", got.nodes, shape.Metres(), got.metres)
	}
	return got
}

// From 1 to 2 the short way is by m. The long way round is always open.
const fork = `
	s1a-m-b2t
	  |   |
	  |   |
	  |   |
	  |   |
	  |   |
	  |   |
	  |   |
	  |   |
	  |   |
	  c---d`

func forked(features ...string) *osmtest.Sketch {
	return osmtest.Draw(fork, append([]string{"s1a", "b2t", "acdb"}, features...)...)
}

// takes checks which vehicles take the short way in each direction: those listed, of car, van, truck and bicycle.
func takes(t *testing.T, s *osmtest.Sketch, there, back string) {
	t.Helper()
	for _, mode := range geo.Modes() {
		for _, leg := range []struct{ who, short, long string }{{there, "1amb2", "1acdb2"}, {back, "2bma1", "2bdca1"}} {
			want := leg.long
			if strings.Contains(leg.who, string(mode)) {
				want = leg.short
			}
			if got := drive(t, s, string(mode), rune(want[0]), rune(want[len(want)-1])).nodes; got != want {
				t.Errorf("a %s goes by %q, want %q", mode, got, want)
			}
		}
	}
}

const all, motors = "car van truck bicycle", "car van truck"

func TestTheTagsOfAWayDecideWhoMayUseIt(t *testing.T) {
	for tags, who := range map[string]string{
		"": all, "access=no": "", "access=no motor_vehicle=yes": motors, "vehicle=no bicycle=yes": "bicycle", "motor_vehicle=no": "bicycle",
		"motorcar=no": "bicycle", "motorcar=no goods=yes": "van truck bicycle", "hgv=no": "car van bicycle", "goods=no": "car bicycle",
		"access=private;~yes": all, "access=agricultural": "", "motor_vehicle=forestry": "bicycle", "access=psv": "", "bicycle=no": motors,
		"access=destination": "", "access=private": "", "motor_vehicle=delivery": "bicycle", "hgv=local": "car van bicycle",
		"area=yes": "", "motorroad=yes": motors, "oneway=reversible": "", "oneway=alternating": all,
		"access:conditional=no~@~(Mo-Fr)": all, "access=no access:conditional=yes~@~(06:00-10:00)": "",
		"highway=construction": "", "highway=proposed": "", "highway=steps": "", "highway=cycleway": "bicycle", "highway=footway": "bicycle",
		"highway=footway access=yes": "bicycle", "highway=track": "bicycle", "highway=track motor_vehicle=yes": all,
		"highway=motorway oneway=no": motors, "highway=service service=emergency_access": "",
		"maxweight=7.5": "car van bicycle", "maxweight=3.5~t": "car van bicycle", "maxweight=3000~kg": "car bicycle",
		"maxweight=7,000~lbs": "car bicycle", "maxweight=19~st": "car van bicycle", "maxweight=20~st": all, "maxweight=none": all,
		"maxheight=3.5": "car van bicycle", "maxheight=2.30~m": "car bicycle", `maxheight=12'6"`: all, `maxheight=12'5"`: "car van bicycle",
		"maxheight=default": all, "maxwidth=2": "car bicycle", "maxlength=8": "car van bicycle",
	} {
		t.Run(tags, func(t *testing.T) { takes(t, forked("amb "+tags+" highway=residential"), who, who) })
	}
}

func TestOneWayStreetsAreDrivenOneWay(t *testing.T) {
	for tags, who := range map[string][2]string{
		"oneway=yes": {all, ""}, "oneway=1": {all, ""}, "oneway=true": {all, ""}, "oneway=-1": {"", all}, "oneway=no": {all, all},
		"junction=roundabout": {all, ""}, "junction=circular": {all, ""}, "junction=roundabout oneway=no": {all, all},
		"highway=motorway": {motors, ""}, "highway=motorway_link": {motors, motors},
		"oneway=yes oneway:bicycle=no": {all, "bicycle"}, "oneway=yes cycleway=opposite_lane": {all, "bicycle"},
		"motor_vehicle:backward=no": {all, "bicycle"}, "maxweight:forward=5": {"car van bicycle", all},
	} {
		t.Run(tags, func(t *testing.T) { takes(t, forked("amb "+tags+" highway=residential"), who[0], who[1]) })
	}
}

func TestBarriersStopWhomTheyAreFor(t *testing.T) {
	for tags, who := range map[string]string{
		"barrier=bollard": "bicycle", "barrier=block": "bicycle", "barrier=chain": "bicycle", "barrier=bollard motor_vehicle=yes": all,
		"barrier=toll_booth": all, "barrier=border_control": all, "barrier=cattle_grid": all, "barrier=gate": all,
		"barrier=gate access=no": "", "barrier=gate access=private": "", "barrier=stile": "", "barrier=kerb kerb=lowered": all,
		"barrier=height_restrictor maxheight=2.1": "car bicycle", "highway=crossing bicycle=no": all,
	} {
		t.Run(tags, func(t *testing.T) { takes(t, forked("amb", "m "+tags), who, who) })
	}
}

func TestATrucksOwnSizeCounts(t *testing.T) {
	s := forked("amb highway=residential maxweight=12 maxheight=3.5")
	for profile, want := range map[string]string{"truck 12 t 3.5 m": "1amb2", "truck 12.5t 3.5m": "1acdb2", "truck 12 t 3,6 m": "1acdb2"} {
		testkit.Equal(t, drive(t, s, profile, '1', '2').nodes, want)
	}
}

func TestALocalRoadLeadsToItsOwnStopsAtNoExtraTime(t *testing.T) {
	local := drive(t, forked("amb highway=residential access=destination"), "", '1', 'm')
	testkit.Equal(t, local, drive(t, forked("amb"), "", '1', 'm'))
	testkit.Equal(t, local.nodes, "1am")
}

func TestSpeedsFollowTheClassTheLimitTheSurfaceAndTheVehicle(t *testing.T) {
	for _, c := range []struct {
		tags, profile string
		kmh           float64
	}{
		{"highway=primary", "", 65},
		{"", "", 25},
		{"maxspeed=50", "", 40},
		{"maxspeed=25~mph", "", 32.19},
		{"maxspeed=50;~40", "", 32},
		{"maxspeed=DE:urban", "", 40},
		{"maxspeed=walk", "", 4.8},
		{"maxspeed=signals", "", 25},
		{"maxspeed=none", "", 112},
		{"maxspeed=none", "truck", 80},
		{"maxspeed=50 maxspeed:forward=30", "", 24},
		{"maxspeed=50 maxspeed:backward=30", "", 40},
		{"maxspeed=80 maxspeed:hgv=50", "truck", 34},
		{"maxspeed=80 maxspeed:hgv=50", "van", 60.8},
		{"highway=primary surface=cobblestone", "", 30},
		{"maxspeed=50", "bicycle", 16},
		{"bicycle=dismount", "bicycle", 5},
	} {
		got := drive(t, osmtest.Draw("a1----2b", "a12b "+c.tags+" highway=residential"), c.profile, '1', '2')
		if kmh := 3.6 * got.metres / got.seconds; math.Abs(got.metres-500) > 0.5 || math.Abs(kmh-c.kmh) > 0.1 {
			t.Errorf("%s on %q: %.1f m at %.2f km/h, want 500 m at %v", cmp.Or(c.profile, "car"), c.tags, got.metres, kmh, c.kmh)
		}
	}
}

func TestGatesSignalsAndTurnsTakeTime(t *testing.T) {
	plain := drive(t, forked("amb"), "", '1', '2').seconds
	for tags, want := range map[string]float64{
		"barrier=gate": 60, "highway=traffic_signals": 2, "highway=traffic_signals traffic_signals:direction=backward": 0,
	} {
		if got := drive(t, forked("amb", "m "+tags), "", '1', '2').seconds - plain; math.Abs(got-want) > 0.05 {
			t.Errorf("%s adds %.2f s, want %v", tags, got, want)
		}
	}
	const cross = `
		  n
		  3  pq
		w1x2e r
		  4
		  s`
	for roundabout, nearSide := range map[string]string{"prqp": "4", "pqrp": "3"} {
		s := osmtest.Draw(cross, "w1x2e", "n3x4s", roundabout+" highway=primary junction=roundabout access=no")
		seconds := func(to string) float64 { return drive(t, s, "", '1', rune(to[0])).seconds }
		if on, near, across := seconds("2"), seconds(nearSide), seconds(strings.Trim("34", nearSide)); near < on+1 || across < near+3 {
			t.Errorf("with the roundabout %s: straight on %.1f s, to the near side %.1f s, across %.1f s", roundabout, on, near, across)
		}
	}
}

func TestFerriesTakeWhomTheyAllowAndNoStops(t *testing.T) {
	const strait = "s1a---f---b2t"
	for tags, want := range map[string]float64{"motorcar=yes duration=0:20": 1200, "motor_vehicle=yes duration=PT1H5M": 3900, "access=yes duration=45": 2700, "foot=yes": 0} {
		s := osmtest.Draw(strait, "s1a", "b2t", "afb route=ferry "+tags)
		got := drive(t, s, "", '1', '2')
		if want > 0 {
			want += 900 + 2*14.4 // the wait, and the streets
		}
		if math.Abs(got.seconds-want) > 0.5 {
			t.Errorf("%s: %.1f s, want %.1f", tags, got.seconds, want)
		}
		if at := Build(&s.Data, geo.Profile{}, func(float64) {}).Snap(s.Node('f')).At; at.Metres(s.Node('f')) < 399 {
			t.Errorf("%s: a stop lies on the ferry", tags)
		}
	}
}

// Two blocks, with a dead end to each side. x lies on the way from b to c, but is no node of it.
const blocks = `
	s1a-bxc2t
	  | | |
	  d-e-f
	    3
	    u`

func TestTurnRestrictionsBind(t *testing.T) {
	streets := []string{"s1a", "ab", "bc", "c2t", "ad", "be", "cf", "de", "ef", "e3u"}
	const straight, around, by = "1abc2", "1adefc2", "1abefc2"
	for _, c := range []struct{ restrictions, profile, leg, want string }{
		{"", "", "12", straight},
		{"from:ab via:b to:bc restriction=no_straight_on", "", "12", around},
		{"from:ab via:b to:bc restriction=no_left_turn", "", "21", "2cba1"},
		{"from:s1a via:a to:ad restriction=only_right_turn", "", "12", around},
		{"from:ab via:b to:be restriction=only_right_turn|from:s1a via:a to:ab restriction=only_straight_on", "", "12", by},
		{"from:be from:ab via:b to:bc restriction=no_entry", "", "12", around},
		{"from:ab via:b to:be to:bc restriction=no_exit", "", "12", around},
		{"from:ab via:b to:bc restriction=no_straight_on except=psv;bicycle", "bicycle", "12", straight},
		{"from:ab via:b to:bc restriction=no_straight_on except=psv;bicycle", "van", "12", around},
		{"from:ab via:b to:bc restriction:hgv=no_straight_on", "truck", "12", around},
		{"from:ab via:b to:bc restriction:hgv=no_straight_on", "car", "12", straight},
		{"from:ab via:b to:bc restriction:conditional=no_straight_on~@~(07:00-09:00)", "", "12", straight},
		{"from:ab via:b to:gone restriction=only_right_turn", "", "12", straight},
		{"from:s1a via:ab to:bc restriction=no_straight_on", "", "12", around},
		{"from:s1a via:bc via:ab to:c2t restriction=no_straight_on", "", "12", around},
		{"from:s1a via:ab via:bc to:c2t restriction=no_straight_on", "", "1x", "1abx"},
		{"from:ad via:ab to:bc restriction=no_straight_on", "", "12", straight}, // it binds only those who came by from
		{"from:s1a via:ab to:be restriction=only_right_turn", "", "12", by},
		{"from:s1a via:ab via:bc to:cf restriction=no_right_turn|from:ab via:b to:bc restriction=no_straight_on", "", "12", around},
		{"from:s1a via:ab via:bc to:cf restriction=no_right_turn|from:ab via:bc to:c2t restriction=no_straight_on", "", "12", around},
		{"from:ab via:b to:ab restriction=only_u_turn|from:s1a via:a to:ad restriction=no_right_turn", "", "13", "1abade3"},
	} {
		features := slices.Clone(streets)
		for r := range strings.FieldsFuncSeq(c.restrictions, func(r rune) bool { return r == '|' }) {
			features = append(features, r+" type=restriction")
		}
		s := osmtest.Draw(blocks, features...)
		if got := drive(t, s, c.profile, rune(c.leg[0]), rune(c.leg[1])).nodes; got != c.want {
			t.Errorf("%s for %q: goes by %q, want %q", c.restrictions, c.profile, got, c.want)
		}
	}
}

func TestVehiclesTurnRoundOnlyAtDeadEndsAndStops(t *testing.T) {
	s := osmtest.Draw("s1a-b-c\n  2\n  t", "s1a", "ab", "bc", "a2t", "from:s1a via:a to:a2t type=restriction restriction=no_right_turn")
	testkit.Equal(t, drive(t, s, "", '1', '2').nodes, "1abcba2")
}

func TestTwoStopsShareASegment(t *testing.T) {
	s := osmtest.Draw("a1-2b\n|   |\nd---c", "a12b highway=residential oneway=yes", "bcda")
	testkit.Equal(t, drive(t, s, "", '1', '2').nodes, "12")
	testkit.Equal(t, drive(t, s, "", '2', '1').nodes, "2bcda1")
	testkit.Equal(t, drive(t, s, "", '1', '1'), trip{nodes: "1"})
}

func TestWaysJoinOnlyAtNodesAndBreakAtMissingOnes(t *testing.T) {
	testkit.Equal(t, drive(t, forked("aXb"), "", '1', '2').nodes, "1acdb2")
	s := osmtest.Draw("   p\n s1-a\n   2|\n   qb", "s1a", "p2q", "abq")
	testkit.Equal(t, drive(t, s, "", '1', '2').nodes, "1abq2")
}

func TestStopsKeepOffIslandsTunnelsAndMotorways(t *testing.T) {
	for _, other := range []string{"pq", "apqc highway=primary tunnel=yes", "apqc highway=motorway"} {
		s := osmtest.Draw("a-b-c\n|   |\np-x-q", "ab", "bc", other)
		testkit.Equal(t, drive(t, s, "", 'a', 'x').nodes, "ab")
	}
}

func TestAPlaceFarFromEveryRoadHasNoLegs(t *testing.T) {
	s := osmtest.Draw("a1b"+strings.Repeat(" ", geo.MapReach/osmtest.Step)+"x", "a1b")
	testkit.Equal(t, drive(t, s, "", '1', 'x'), trip{})
}
