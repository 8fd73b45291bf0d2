package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/words"
)

// slot points at where a stop or a vehicle keeps a field. One pointer is set, or for a coordinate the last two.
type slot struct {
	text     *string
	names    *[]string
	number   *Number
	optional *Optional
	place    *Place
	axis     *float64
	windows  *[]Window
	breaks   *[]Break
}

// value returns a number's slot as an Optional, in which zero is left out.
func (at slot) value() Optional {
	switch {
	case at.number != nil:
		return Optional{Decimal: *at.number, Valid: !at.number.IsZero()}
	case at.optional != nil:
		return *at.optional
	}
	return Optional{}
}

func (at slot) filled() bool {
	return at.text != nil && *at.text != "" || at.names != nil && *at.names != nil || at.place != nil && at.place.Known ||
		at.windows != nil && len(*at.windows) > 0 || at.breaks != nil && len(*at.breaks) > 0 ||
		at.number != nil && !at.number.IsZero() || at.optional != nil && at.optional.Valid
}

func (s *Scenario) check(at slot, spec *Spec) error {
	if !at.filled() {
		return nil
	}
	switch v := at.value(); {
	case spec.Type == Names:
		if k := slices.IndexFunc(*at.names, func(name string) bool { return s.VehicleIndex(name) < 0 }); k >= 0 {
			return fmt.Errorf("there is no vehicle type %q", (*at.names)[k])
		}
	case spec.Type == Terminus && *at.text != Nowhere:
		return s.checkDepots(*at.text)
	case spec.Type == Depots:
		return s.checkDepots(*at.names...)
	case spec.Type == RoadProfile:
		_, err := geo.ParseProfile(*at.text)
		return err
	case spec.Type == Breaks:
		return s.checkBreaks(*at.breaks)
	case !v.Valid:
	case spec.Type == Whole && CheckAmount(spec.Noun, v.Decimal) == nil && Decimals(v.Decimal) > 0:
		return fmt.Errorf("the %s must be a whole number, not %s", spec.Noun, v.Decimal)
	case spec.Limit && spec.Type != Load:
		return checkLimit(spec.Noun, v)
	default:
		return CheckAmount(spec.Noun, v.Decimal)
	}
	return nil
}

// noVehicle is the text of an empty list of allowed types.
const noVehicle = "none"

// show writes a field as parse reads it.
func (s *Scenario) show(at slot, t Type) string {
	switch {
	case !at.filled():
		return ""
	case t == Text || t == StopID || t == RoadProfile:
		return *at.text
	case t == Names && len(*at.names) == 0:
		return noVehicle
	case t == Names || t == Words:
		return strings.Join(*at.names, ", ")
	case t == Terminus:
		return s.depotText(*at.text)
	case t == Depots:
		var names []string
		for _, id := range *at.names {
			names = append(names, s.depotText(id))
		}
		return strings.Join(names, ", ")
	case t == Windows:
		return s.windowsText(*at.windows, ", ")
	case t == Breaks:
		return s.breaksText(*at.breaks)
	case t == Coordinate:
		return strconv.FormatFloat(*at.axis, 'f', -1, 64)
	case t == Moment:
		return s.momentText(at.value())
	}
	return optionalText(at.value())
}

// parse sets a field from typed text; blank text clears it.
func (s *Scenario) parse(at slot, spec Spec, text string) (err error) {
	read := ParseNumber
	switch spec.Type {
	case Text:
		*at.text = text
		return nil
	case Names:
		*at.names, err = s.parseAllowed(text)
		return err
	case Words:
		*at.names = SplitList(text)
		return nil
	case Terminus:
		*at.text, err = s.parseDepot(text)
		return err
	case Depots:
		*at.names, err = s.parseDepots(text)
		return err
	case RoadProfile:
		profile, err := geo.ParseProfile(text)
		*at.text = profile.String()
		return err
	case Windows:
		*at.windows, err = s.parseWindows(text)
		return err
	case Breaks:
		*at.breaks, err = s.parseBreaks(text)
		return err
	case Coordinate:
		read = func(t string) (Number, error) { return parsePlain(squeeze(t), t) }
	case Load:
		read = func(t string) (Number, error) { return s.parseLoad(t, spec) }
	case Duration:
		read = ParseDuration
	case Moment:
		read = s.parseMoment
	}
	n, err := parseOptional(text, read)
	switch {
	case at.number != nil:
		*at.number = n.Decimal
	case at.optional != nil:
		*at.optional = n
	case n.Valid:
		*at.axis, at.place.Known = n.Decimal.InexactFloat64(), true
	default:
		*at.place = Place{}
	}
	return err
}

// FieldTitle returns the column's heading.
func (s *Scenario) FieldTitle(f Field) string {
	switch {
	case s.Globe && f == FieldX:
		return "Longitude"
	case s.Globe && f == FieldY:
		return "Latitude"
	case f.Spec().Kind > 0:
		return s.Kind(f.Spec().Kind).Name + words.If(f >= fieldPickups, " pickup")
	}
	return stopFields[f].Title
}

// Uses reports whether any stop has a value in the column.
func (s *Scenario) Uses(f Field) bool {
	for i := 0; i < len(s.Stops) && stopFields[f].Kind <= len(s.Kinds); i++ {
		if stopFields[f].in(&s.Stops[i]).filled() {
			return true
		}
	}
	return false
}

// Value returns a field that is a number, other than a coordinate.
func (s *Stop) Value(f Field) Optional { return stopFields[f].in(s).value() }

// StopText returns a cell as SetStop reads it.
func (s *Scenario) StopText(i int, f Field) string {
	text := s.show(stopFields[f].in(&s.Stops[i]), stopFields[f].Type)
	if text == "" && f == FieldDemand && !s.IsDepot(i) {
		return "0"
	}
	return text
}

// SetStop sets a cell from typed text; blank text clears it. An error is short enough to show in place, and leaves the
// stop as it was.
func (s *Scenario) SetStop(i int, f Field, text string) error {
	text = strings.TrimSpace(text)
	if text == s.StopText(i, f) {
		return nil
	}
	switch f {
	case FieldID:
		return s.renameStop(i, text)
	case FieldDeliverTo:
		return s.setDeliverTo(i, text)
	}
	stop, spec := s.Stops[i], f.Spec()
	stop.Further = widened(stop.Further, spec.Kind)
	at := stopFields[f].in(&stop)
	if err := s.parse(at, spec, text); err != nil {
		return err
	}
	if at.filled() && !s.Applies(i, f) {
		return errors.New("this does not apply to " + map[bool]string{true: "the depot", false: "a customer"}[s.IsDepot(i)])
	}
	stop.Further = trimmed(stop.Further, Amount{}.same)
	if err := s.validateStop(&stop); err != nil {
		return err
	}
	if at.place != nil {
		stop.Doubt = ""
	}
	if s.Stops[i] = stop; spec.Type == Load {
		s.mirror(i)
	}
	return nil
}

// Applies reports whether a field counts for a stop, which is a depot or a customer.
func (s *Scenario) Applies(i int, f Field) bool {
	if s.IsDepot(i) {
		return !stopFields[f].CustomersOnly
	}
	return !stopFields[f].DepotsOnly
}

// VehicleTitle returns the column's heading.
func (s *Scenario) VehicleTitle(f VehicleField) string {
	if kind := f.Spec().Kind; kind > 0 {
		return s.Kind(kind).Name + " capacity"
	}
	return f.Title()
}

// VehicleText returns a cell as SetVehicle reads it.
func (s *Scenario) VehicleText(k int, f VehicleField) string {
	return s.show(vehicleFields[f].in(&s.Vehicles[k]), vehicleFields[f].Type)
}

// VehiclesUse reports whether any vehicle type has a value in any of the columns.
func (s *Scenario) VehiclesUse(fields ...VehicleField) bool {
	for _, f := range fields {
		for k := range s.Vehicles {
			if vehicleFields[f].in(&s.Vehicles[k]).filled() {
				return true
			}
		}
	}
	return false
}

// SetVehicle sets a cell from typed text; blank text clears it. An error leaves the type as it was.
func (s *Scenario) SetVehicle(k int, f VehicleField, text string) error {
	if f == VehicleName {
		return s.renameVehicle(k, strings.TrimSpace(text))
	}
	if text = strings.TrimSpace(text); text == s.VehicleText(k, f) {
		return nil
	}
	if loads := SplitLoads(text); f == VehicleCapacity && len(loads) > 1 {
		return s.setCapacities(k, loads)
	}
	v := s.Vehicles[k]
	v.Capacities = widened(v.Capacities, f.Spec().Kind)
	if err := s.parse(vehicleFields[f].in(&v), f.Spec(), text); err != nil {
		return err
	}
	if f == VehicleCapacity && len(s.Kinds) == 0 { // among several kinds, a vehicle may take none of one
		if err := checkLimit(f.Spec().Noun, v.Capacity); err != nil {
			return err
		}
	}
	v.Capacities = trimmed(v.Capacities, func(o Optional) bool { return !o.Valid })
	if err := s.validateVehicle(&v); err != nil {
		return err
	}
	s.Vehicles[k] = v
	return nil
}

func (s *Scenario) parseAllowed(text string) ([]string, error) {
	var names []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' }) {
		word = strings.TrimSpace(word)
		k := s.VehicleIndex(word)
		if k < 0 {
			k = slices.IndexFunc(s.Vehicles, func(v Vehicle) bool { return strings.EqualFold(v.Name, word) })
		}
		switch {
		case k >= 0 && !slices.Contains(names, s.Vehicles[k].Name):
			names = append(names, s.Vehicles[k].Name)
		case k >= 0 || word == "":
		case strings.EqualFold(text, noVehicle):
			return []string{}, nil
		case strings.EqualFold(text, "all") || strings.EqualFold(text, "any"):
			return nil, nil
		default:
			return nil, fmt.Errorf("there is no vehicle type %q", word)
		}
	}
	return names, nil
}
