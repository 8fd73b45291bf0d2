package rules

import (
	"strconv"
	"strings"
	"time"
)

// Each reader here returns zero for a value that gives no figure, such as "none" or "default".

// figure splits a value into its leading number and the rest.
func figure(value string) (float64, string) {
	if value == "" {
		return 0, ""
	}
	rest := strings.TrimLeft(value, "0123456789.,")
	digits, mark := value[:len(value)-len(rest)], "."
	if comma := strings.IndexByte(digits, ','); comma >= 0 && len(digits)-comma == 4 {
		mark = "" // 7,500 lbs
	}
	number, _ := strconv.ParseFloat(strings.Replace(digits, ",", mark, 1), 64)
	return number, strings.ToLower(strings.TrimSpace(rest))
}

func tonnes(value string) float64 {
	number, unit := figure(value)
	switch unit {
	case "kg":
		return number / 1000
	case "lbs", "lb":
		return number * 0.00045359237
	case "st":
		return number * 0.90718474
	}
	return number
}

func metres(value string) float64 {
	number, unit := figure(value)
	if rest, feet := strings.CutPrefix(strings.Replace(unit, "ft", "'", 1), "'"); feet {
		inches, _ := figure(strings.TrimSpace(rest))
		return number*0.3048 + inches*0.0254
	} else if unit == "cm" {
		return number / 100
	}
	return number
}

// zoneKmH holds the limits that are given by name, such as DE:urban, at what most countries set them to.
var zoneKmH = map[string]float64{
	"none": 140, "walk": 6, "living_street": 10, "urban": 50, "rural": 90, "trunk": 100, "motorway": 125,
	"nsl_single": 96, "nsl_dual": 112, "zone30": 30, "zone20": 20,
}

// kmPerHour reads a speed limit. Of several it takes the least.
func kmPerHour(list string) float64 {
	least := 0.0
	for value := range strings.SplitSeq(list, ";") {
		value = strings.TrimSpace(value[strings.LastIndexByte(value, ':')+1:])
		kmh, unit := figure(value)
		if kmh == 0 {
			kmh = zoneKmH[value]
		} else if unit == "mph" {
			kmh *= 1.609344
		}
		if kmh > 0 && (least == 0 || kmh < least) {
			least = kmh
		}
	}
	return least
}

// duration reads seconds from "20" (minutes), "1:45", "1:45:30" or "PT20M".
func duration(value string) float64 {
	if rest, iso := strings.CutPrefix(value, "PT"); iso {
		d, _ := time.ParseDuration(strings.ToLower(rest))
		return max(d.Seconds(), 0)
	}
	parts, unit, seconds := strings.Split(value, ":"), 3600.0, 0.0
	if len(parts) == 1 {
		unit = 60
	}
	for _, part := range parts {
		number, _ := figure(part)
		seconds, unit = seconds+number*unit, unit/60
	}
	return seconds
}
