package literal

import (
	"regexp"
	"strings"
)

// The tests in this file tell what a cell looks like, before anything is known of its column.

func IsDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

func IsText(cell string) bool { return !IsNumber(cell) }

// IsAmount reports whether a cell is a number, with or without a unit.
func IsAmount(cell string) bool { _, ok := ParseNumeral(cell); return ok }

func IsClock(cell string) bool { m, ok := ParseMoment(cell); return ok && !m.WholeDay }

func IsDate(cell string) bool { m, ok := ParseMoment(cell); return ok && m.WholeDay }

func IsSpan(cell string) bool { _, err := ParseSpan(cell); return err == nil || IsAmount(cell) }

func IsWindow(cell string) bool { return SplitWindows(cell) != nil }

// IsClockWindow is isWindow without "8-12" and "PM", which could be many things.
func IsClockWindow(cell string) bool {
	windows := SplitWindows(cell)
	return windows != nil && !IsHalfDay(cell) && (IsClock(windows[0][0]) || IsClock(windows[0][1]))
}

func IsAngle(cell string) bool { _, err := ParseDegrees(cell, "NSEW"); return err == nil }

func LooksLikeDegrees(cell string) bool {
	degrees, err := ParseDegrees(cell, "NSEW")
	return err == nil && max(degrees, -degrees) <= 180 && len(cell)-strings.LastIndexAny(cell, ".,") > 3 && strings.ContainsAny(cell, ".,")
}

func IsPair(cell string) bool {
	first, second, ok := SplitPair(cell)
	return ok && IsAngle(first) && IsAngle(second) && !IsNumber(cell)
}

func LooksLikePair(cell string) bool {
	return IsPair(cell) && strings.Count(cell, ".") == 2 && len(cell) > 12
}

var (
	moneyPattern    = regexp.MustCompile(`^\d+[.,]\d\d$`)
	ClockInText     = regexp.MustCompile(`\b[0-2]?\d[:h][0-5]\d(?:\b|[aApP])`)
	streetPattern   = regexp.MustCompile(`^\d+\pL?,? +\pL+.* \pL+|^\pL.* \pL.* \d+\pL?(?:,|$)|^\pL.* \d+\pL?, .*\pL`)
	PostcodePattern = regexp.MustCompile(`^(?:\d{4,6}|\d{5}-\d{3,4}|\d{2}-\d{3}|\d{4} ?[A-Z]{2}|[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d)$`)
)

func LooksLikeMoney(cell string) bool { return moneyPattern.MatchString(cell) }

func LooksLikeAddress(cell string) bool {
	return streetPattern.MatchString(cell) && !IsClock(cell) && !IsDate(cell)
}
