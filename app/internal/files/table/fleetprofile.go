package table

import (
	"cmp"
	"regexp"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/geo"
	"milkrun/app/internal/scenario"
)

// unladen tells the headings of a vehicle's empty weight from those of its gross weight, which read alike otherwise.
var unladen = regexp.MustCompile(`(?i)tare|empty|leer|net|l[ií]quido`)

func isProfile(cell string) bool {
	_, err := geo.ParseProfile(cell)
	return err == nil
}

// settleSize leaves a vehicle's weight and height unread unless there is a road profile for them to belong to.
func (r *fleetReader) settleSize() error {
	if !r.has(scenario.VehicleProfile) {
		r.column[ladenWeight], r.column[height] = grid.Pick{}, grid.Pick{}
	} else if unladen.MatchString(r.cell(r.Header, ladenWeight)) {
		r.column[ladenWeight] = grid.Pick{}
	}
	return nil
}

// profileText reads a road profile, with the weight and the height that other columns give. A bare weight is in tonnes, or
// in kilograms if no vehicle weighs so many tonnes.
func (r *fleetReader) profileText(line row) (c grid.Pick, text string, err error) {
	const mostTonnes = 200
	text = r.cell(line, scenario.VehicleProfile)
	if literal.IsNothing(text) {
		text = ""
	}
	for _, f := range []scenario.VehicleField{ladenWeight, height} {
		if literal.IsNothing(r.cell(line, f)) || r.cell(line, f) == "" {
			continue
		}
		c, mark := r.column[f], r.mark
		if line.Is(c.Index, sheet.Stored) {
			mark = literal.Point
		}
		n, _ := literal.ParseNumeral(r.cell(line, f))
		digits, _ := n.Text(mark)
		size, err := scenario.ParseNumber(digits)
		if err != nil {
			return c, "", literal.ErrNotANumber
		}
		unit := cmp.Or(n.Unit, "m")
		if f == ladenWeight {
			bare := map[bool]string{true: "kg", false: "t"}[c.Largest() > mostTonnes]
			if size, err = (measure{unit: "t"}).convert(size, cmp.Or(n.Unit, measureIn(c.Profile).unit, bare), false); err != nil {
				return c, "", err
			}
			unit = "t"
		}
		text = strings.Join([]string{cmp.Or(text, string(geo.Car)), size.String(), unit}, " ")
	}
	return r.column[scenario.VehicleProfile], text, nil
}
