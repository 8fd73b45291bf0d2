package desk

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"milkrun/app/internal/files"
	"milkrun/app/internal/maps/osm/osmtest"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/testkit"
)

func inVillage(node rune) scenario.Place {
	at := osmtest.Village().Node(node).Globe()
	return scenario.LatLon(at.Lat, at.Lon)
}

// onVillage returns a desk on a map, with a depot and one stop that were clicked.
func onVillage(t *testing.T) (r *rig, path string) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	r, path = newRig(t), filepath.Join(t.TempDir(), "village.osm.pbf")
	testkit.Put(t, path, string(osmtest.File(&osmtest.Village().Data)))
	r.File.Open(path)
	r.until("the map", func() bool { return r.Now.Globe })
	testkit.Equal(t, r.File.HoldsWork(), false)
	r.Stops.Add(inVillage('1'))
	r.Stops.Add(inVillage('2'))
	return r, path
}

func (r *rig) drives(km string) {
	r.t.Helper()
	testkit.Must(r.t, r.Now.Flaw)
	testkit.Equal(r.t, r.Now.Units().Distance(r.solve("Solve").Cost), km)
}

func TestOnAMapAnEditHasItsLegsAtOnce(t *testing.T) {
	r, _ := onVillage(t)
	r.drives("0.80 km")
	testkit.Equal(t, len(r.Current().Shape("", 0, 1)), 4)
	r.Stops.Place(1, inVillage('3'))
	r.drives("0.60 km")
	r.Stops.Add(inVillage('x'))
	r.until("the warning", func() bool { return strings.Contains(r.told(), "from the nearest road") })
	testkit.Equal(t, slices.Equal(r.Selection.Highlighted, []int{2}), true)
}

func TestEachVehicleTypeDrivesByItsProfile(t *testing.T) {
	r, _ := onVillage(t)
	r.Set("Add a truck", func(s *scenario.Scenario) {
		s.Vehicles = append(s.Vehicles, scenario.Vehicle{Name: "Big", Profile: "truck"})
	})
	r.until("the truck's roads", func() bool { return r.Now.Flaw == nil })
	r.drives("0.80 km")
	r.Set("Allow only the truck", func(s *scenario.Scenario) { s.Stops[1].Allowed = []string{"Big"} })
	r.drives("1.20 km")
	testkit.Equal(t, len(r.Current().Shape("Big", 0, 1)) > len(r.Current().Shape("", 0, 1)), true)
}

func TestAScenarioRemembersItsMapAndDoesWithoutIt(t *testing.T) {
	r, path := onVillage(t)
	saved := filepath.Join(t.TempDir(), "day.milkrun")
	testkit.Must(t, files.Save(saved, r.Current()))

	r = newRig(t)
	r.File.Open(saved)
	r.until("the map", func() bool { return r.Maps.Tiles() != nil })
	r.Stops.Add(inVillage('3'))
	r.until("the new stop's legs", func() bool { return r.Now.Flaw == nil })

	testkit.Must(t, os.Remove(path))
	r = newRig(t)
	r.File.Open(saved)
	r.until("the notice", func() bool { return strings.Contains(r.told(), "planned on the map village.osm.pbf") })
	r.drives("0.80 km")
}

func TestTheLastMapServesNewWorkAndIsOnlyOfferedForOld(t *testing.T) {
	first, path := onVillage(t)
	plain := first.Current().Clone()
	plain.Travel = scenario.Travel{}
	r := newRig(t)
	r.Prefs.SetString(PrefMap, path)
	r.Extract.Resume()
	r.until("the map", func() bool { return r.Extract.Name() != "" })
	r.Replace(plain, "monday.milkrun")
	testkit.Says(t, r.told(), "These stops lie on village.osm.pbf")
	testkit.Equal(t, r.Now.Travel.Metric, scenario.Straight)
	r.Replace(plain, "")
	r.until("the roads", func() bool { return r.Now.Flaw == nil })
	r.drives("0.80 km")
}

func TestAFileThatComesWithAMapIsOpenedOnIt(t *testing.T) {
	first, path := onVillage(t)
	plain, saved := first.Current().Clone(), filepath.Join(t.TempDir(), "day.milkrun")
	plain.Travel = scenario.Travel{}
	testkit.Must(t, files.Save(saved, plain))
	r := newRig(t)
	r.Extract.OpenWith(path, saved)
	r.until("the file", func() bool { return r.File.Path == saved })
	testkit.Says(t, r.told(), "These stops lie on village.osm.pbf")
}
