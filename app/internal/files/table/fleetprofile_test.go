package table

import (
	"testing"

	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/testkit"
)

func TestARoadProfileTakesItsSizeFromOtherColumns(t *testing.T) {
	for rows, want := range map[string]string{
		"type,capacity,road profile\nBig,8,truck 12 t":                                    "truck 12 t",
		"type,payload (kg),profile,gross weight (kg),height (m)\nBig,3000,lorry,7490,3.4": "truck 7.49 t 3.4 m",
		"Typ;Nutzlast;Profil;Gesamtgewicht;Höhe\nGroß;8;truck;18,5;3,8":                   "truck 18.5 t 3.8 m",
		"type,capacity,profile,GVW,height\nBig,8,truck,26000,":                            "truck 26 t",
		"type,capacity,profile,tare weight,height (ft)\nBig,8,truck,9,9.5":                "truck",
		"type,capacity,height\nBig,8,3":                                                   "",
		"type,capacity,profile\nBig,8,summer":                                             "",
	} {
		s := imported(t, "name,lat,lon,demand\nDepot,50,5,0\na,50.1,5,100", Options{}).Scenario
		book, err := Paste(rows)
		testkit.Must(t, err)
		fleet, err := book.Fleet(literal.AnyMark, "")
		testkit.Must(t, err)
		if _, err = fleet.Apply(s, nil); err != nil || s.Vehicles[0].Profile != want {
			t.Errorf("%q gives %q and %v, want %q", rows, s.Vehicles[0].Profile, err, want)
		}
	}
}
