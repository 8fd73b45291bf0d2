package scenario

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Units writes quantities as the scenario's user reads them.
type Units struct {
	// Length is the unit of distance, such as "km", or empty.
	Length string
	// Minutes says that times are minutes, and Clock that moments are shown as times of day.
	Minutes, Clock bool
	// Priced says that a plan's cost is something other than its distance.
	Priced bool
}

// Units returns the scenario's way to write quantities.
func (s *Scenario) Units() Units {
	u := Units{Length: s.Travel.Unit, Minutes: s.perHour(), Clock: s.Clock}
	switch {
	case s.measuresEarth() && s.Travel.Miles:
		u.Length = "mi"
	case s.measuresEarth() || s.Travel.Metric == GEO:
		u.Length = "km"
	}
	for _, v := range s.Vehicles {
		u.Priced = u.Priced || !v.FixedCost.IsZero() || v.CostPerDistance.Valid && toFloat(v.CostPerDistance.Decimal) != 1
	}
	return u
}

// Load writes a demand, load or capacity with all its digits: "1,310".
func (u Units) Load(v float64) string { return Exact(v) }

// Distance writes a distance with its unit, if any: "42.37 km", "617.1".
func (u Units) Distance(v float64) string {
	switch {
	case u.Length == "":
		return Rounded(v)
	case math.Abs(v) < 1:
		return fixed(v, 3) + " " + u.Length
	}
	return fixed(v, 2) + " " + u.Length
}

// Cost writes a cost, which is a distance unless the vehicles have prices.
func (u Units) Cost(v float64) string {
	if !u.Priced {
		return u.Distance(v)
	}
	if math.Abs(v) < 10 || v == math.Trunc(v) {
		return Rounded(v)
	}
	return group(strconv.FormatFloat(v, 'f', 2, 64))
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

// Exact writes every digit, with thousands marked: "1,310.25".
func Exact(v float64) string { return group(strconv.FormatFloat(v, 'f', -1, 64)) }

// Rounded writes up to three decimals below 100 and up to two above: "4.828", "555.43", "375".
func Rounded(v float64) string {
	if math.Abs(v) < 100 {
		return fixed(v, 3)
	}
	return fixed(v, 2)
}

// Count writes a whole number with thousands marked.
func Count(n int) string { return group(strconv.Itoa(n)) }

// Plural writes a count with a noun that takes an s: "1 route", "4 routes".
func Plural(n int, noun string) string { return Count(n) + " " + pick(n, noun, noun+"s") }

// Percent writes a share: "12.5%", "0.43%", and "<0.01%" for one that would pass for none.
func Percent(share float64) string {
	switch percent := share * 100; {
	case percent > 0 && percent < 0.01:
		return "<0.01%"
	case math.Abs(percent) < 1:
		return fixed(percent, 2) + "%"
	default:
		return fixed(percent, 1) + "%"
	}
}

// Elapsed writes a search's seconds: "0.04 s", "3.2 s", "2 min 05 s".
func Elapsed(seconds float64) string {
	switch whole := int(math.Round(seconds)); {
	case seconds < 0.095:
		return fmt.Sprintf("%.2f s", max(seconds, 0.01))
	case whole < 60:
		return fmt.Sprintf("%.1f s", seconds)
	case whole < 3600:
		return fmt.Sprintf("%d min %02d s", whole/60, whole%60)
	default:
		return fmt.Sprintf("%d h %02d min", whole/3600, whole/60%60)
	}
}

func pick(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// fixed rounds to some decimals, at least one, and drops trailing zeros.
func fixed(v float64, places int) string {
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', places, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return group(text)
}

func group(text string) string {
	end := strings.IndexByte(text, '.')
	if end < 0 {
		end = len(text)
	}
	for at := end - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}
