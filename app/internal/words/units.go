package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Units writes quantities as the scenario's user reads them.
type Units struct {
	// Length is the unit of distance, such as "km", or empty.
	Length string
	// Goods is the unit of loads, and Currency that of costs. Either may be empty.
	Goods, Currency string
	// Minutes says that times are minutes, and Clock that moments are shown as times of day.
	Minutes, Clock bool
	// Priced says that a plan's cost is something other than its distance.
	Priced bool
}

// Load writes a demand, load or capacity with all its digits, and its unit if any: "1,310 kg".
func (u Units) Load(v float64) string {
	if one, counted := singulars[u.Goods]; counted && v == 1 {
		return "1 " + one
	}
	return strings.TrimSpace(Exact(v) + " " + u.Goods)
}

var singulars = map[string]string{
	"pallets": "pallet", "pieces": "piece", "boxes": "box", "crates": "crate", "parcels": "parcel", "packages": "package",
	"cartons": "carton", "cases": "case", "bags": "bag",
}

// Distance writes a distance. With a unit it has two decimals, unless they would hide it: "42.30 km", "617.1".
func (u Units) Distance(v float64) string {
	switch {
	case u.Length == "":
		return Rounded(v)
	case v != 0 && math.Abs(v) < 0.005:
		return Fixed(v, 3) + " " + u.Length
	}
	return hundredths(v) + " " + u.Length
}

func hundredths(v float64) string { return Group(strconv.FormatFloat(v, 'f', 2, 64)) }

// Cost writes a cost, which is a distance unless the vehicles have prices: "€444.10", "444.10 CHF".
func (u Units) Cost(v float64) string {
	switch last, _ := utf8.DecodeLastRuneInString(u.Currency); {
	case !u.Priced:
		return u.Distance(v)
	case unicode.Is(unicode.Sc, last):
		return u.Currency + hundredths(v)
	case u.Currency+u.Length == "" && (math.Abs(v) < 10 || v == math.Trunc(v)): // a benchmark's plain numbers
		return Rounded(v)
	}
	return strings.TrimSpace(hundredths(v) + " " + u.Currency)
}

// Time writes a moment: "08:30", "25:10" for the next day, or a plain number.
func (u Units) Time(v float64) string {
	if !u.Clock {
		return Rounded(v)
	}
	minutes := int64(math.Round(v))
	return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
}

// Duration writes a span of time: "1 h 05 min", "20 s", or a plain number.
func (u Units) Duration(v float64) string {
	minutes := int64(math.Round(v))
	switch {
	case !u.Minutes:
		return Rounded(v)
	case v > 0 && v < 0.99:
		return fmt.Sprintf("%.0f s", max(v*60, 1))
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	case minutes%60 == 0:
		return fmt.Sprintf("%d h", minutes/60)
	}
	return fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
}

// SpeedUnit returns the unit of speeds, such as "km/h", or is empty.
func (u Units) SpeedUnit() string {
	switch {
	case !u.Minutes:
		return ""
	case u.Length == "mi":
		return "mph"
	case u.Length == "":
		return "units/h"
	}
	return u.Length + "/h"
}
