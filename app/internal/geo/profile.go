package geo

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Mode is a kind of vehicle that the rules of the road tell apart.
type Mode string

// The modes.
const (
	Car     Mode = "car"
	Van     Mode = "van"
	Truck   Mode = "truck"
	Bicycle Mode = "bicycle"
)

// Modes lists them all.
func Modes() []Mode { return []Mode{Car, Van, Truck, Bicycle} }

// Profile says which roads a vehicle may use, and how fast. The zero value is none: another profile applies.
type Profile struct {
	Mode Mode
	// Tonnes is the laden weight and Metres the height. Zero stands for what is usual for the mode.
	Tonnes, Metres float64
}

// OrCar returns the profile, or a car's if it is none.
func (p Profile) OrCar() Profile { return cmp.Or(p, Profile{Mode: Car}) }

// String returns what ParseProfile reads.
func (p Profile) String() string {
	text := string(p.Mode)
	if p.Tonnes > 0 {
		text += fmt.Sprintf(" %g t", p.Tonnes)
	}
	if p.Metres > 0 {
		text += fmt.Sprintf(" %g m", p.Metres)
	}
	return text
}

var (
	profileForm = regexp.MustCompile(`^([a-z]+)((?:[\s,;:]*\d+(?:[.,]\d+)?\s*[tm])*)$`)
	profileSize = regexp.MustCompile(`(\d+(?:[.,]\d+)?)\s*([tm])`)
	otherModes  = map[Mode]Mode{"lorry": Truck, "hgv": Truck, "bike": Bicycle, "cycle": Bicycle}
)

// ParseProfile reads a mode, which a weight and a height may follow: "van", or "truck 18 t 3.8 m". A blank is none.
func ParseProfile(text string) (Profile, error) {
	var p Profile
	if text = strings.TrimSpace(text); text == "" {
		return p, nil
	}
	parts := profileForm.FindStringSubmatch(strings.ToLower(text))
	if parts != nil {
		p.Mode = cmp.Or(otherModes[Mode(parts[1])], Mode(parts[1]))
	}
	if !slices.Contains(Modes(), p.Mode) {
		return Profile{}, fmt.Errorf("%.40q is not a road profile; give car, van, truck or bicycle, or with a size, truck 18 t 3.8 m", text)
	}
	for _, size := range profileSize.FindAllStringSubmatch(parts[2], -1) {
		figure, most := &p.Tonnes, 200.0
		if size[2] == "m" {
			figure, most = &p.Metres, 10
		}
		if *figure, _ = strconv.ParseFloat(strings.Replace(size[1], ",", ".", 1), 64); *figure <= 0 || *figure > most {
			return Profile{}, fmt.Errorf("%.40q is not the size of a vehicle; give more than 0 and at most %g %s", size[0], most, size[2])
		}
	}
	return p, nil
}

// MarshalText implements encoding.TextMarshaler.
func (p Profile) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (p *Profile) UnmarshalText(text []byte) (err error) {
	*p, err = ParseProfile(string(text))
	return err
}
