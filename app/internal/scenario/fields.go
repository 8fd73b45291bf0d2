package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Field is a column of the table of stops.
type Field int

// The columns. On the globe FieldX is the longitude and FieldY the latitude.
const (
	FieldID Field = iota
	FieldName
	FieldAddress
	FieldX
	FieldY
	FieldDemand
	FieldService
	FieldOpen
	FieldClose
	FieldAllowed
)

// noVehicle is the text of an empty list of allowed types.
const noVehicle = "none"

// FieldTitle returns the column's heading.
func (s *Scenario) FieldTitle(f Field) string {
	titles := [...]string{"ID", "Name", "Address", "X", "Y", "Demand", "Service", "Opens", "Closes", "Vehicles"}
	if s.Globe {
		titles[FieldX], titles[FieldY] = "Longitude", "Latitude"
	}
	return titles[f]
}

// Uses reports whether any stop has a value in the column.
func (s *Scenario) Uses(f Field) bool {
	for i := range s.Stops {
		if s.Stops[i].has(f) {
			return true
		}
	}
	return false
}

func (s *Stop) has(f Field) bool {
	switch f {
	case FieldName:
		return s.Name != ""
	case FieldAddress:
		return s.Address != ""
	case FieldX, FieldY:
		return s.Place.Known
	case FieldDemand:
		return !s.Demand.IsZero()
	case FieldService:
		return !s.Service.IsZero()
	case FieldOpen:
		return s.Open.Valid
	case FieldClose:
		return s.Close.Valid
	case FieldAllowed:
		return s.Allowed != nil
	}
	return true
}

// StopText returns a cell as SetStop reads it.
func (s *Scenario) StopText(i int, f Field) string {
	stop := &s.Stops[i]
	if !stop.has(f) && (f != FieldDemand || i == 0) {
		return ""
	}
	switch f {
	case FieldID:
		return stop.ID
	case FieldName:
		return stop.Name
	case FieldAddress:
		return stop.Address
	case FieldX:
		return strconv.FormatFloat(stop.Place.X, 'f', -1, 64)
	case FieldY:
		return strconv.FormatFloat(stop.Place.Y, 'f', -1, 64)
	case FieldDemand:
		return stop.Demand.String()
	case FieldService:
		return stop.Service.String()
	case FieldOpen:
		return s.momentText(stop.Open)
	case FieldClose:
		return s.momentText(stop.Close)
	}
	if len(stop.Allowed) == 0 {
		return noVehicle
	}
	return strings.Join(stop.Allowed, ", ")
}

// SetStop sets a cell from typed text; blank text clears it. An error is short enough to show in place, and leaves the
// stop as it was.
func (s *Scenario) SetStop(i int, f Field, text string) error {
	text = strings.TrimSpace(text)
	if text == s.StopText(i, f) {
		return nil
	}
	if f == FieldID {
		return s.renameStop(i, text)
	}
	stop := s.Stops[i]
	if err := s.parseField(&stop, f, text); err != nil {
		return err
	}
	if i == 0 && stop.has(f) && (f == FieldDemand || f == FieldService || f == FieldAllowed) {
		return errors.New("this does not apply to the depot")
	}
	if err := s.validateStop(&stop); err != nil {
		return err
	}
	s.Stops[i] = stop
	return nil
}

func (s *Scenario) parseField(stop *Stop, f Field, text string) (err error) {
	var n Optional
	switch f {
	case FieldName:
		stop.Name = text
	case FieldAddress:
		stop.Address = text
	case FieldX, FieldY:
		n, err = parseOptional(text, func(t string) (Number, error) { return parsePlain(squeeze(t), t) })
		switch v := n.Decimal.InexactFloat64(); {
		case !n.Valid:
			stop.Place = Place{}
		case f == FieldX:
			stop.Place = At(v, stop.Place.Y)
		default:
			stop.Place = At(stop.Place.X, v)
		}
	case FieldDemand:
		n, err = parseOptional(text, ParseNumber)
		stop.Demand = n.Decimal
	case FieldService:
		n, err = parseOptional(text, ParseDuration)
		stop.Service = n.Decimal
	case FieldOpen:
		stop.Open, err = parseOptional(text, s.parseMoment)
	case FieldClose:
		stop.Close, err = parseOptional(text, s.parseMoment)
	case FieldAllowed:
		stop.Allowed, err = s.parseAllowed(text)
	}
	return err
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
