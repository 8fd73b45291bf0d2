package scenario

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"
)

var (
	grouped   = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	clockTime = regexp.MustCompile(`^(\d{1,4})(?:[:.h](\d\d)(?::(\d\d))?|h)?(am|pm)?$`)
	span      = regexp.MustCompile(`^(?:([\d.,]+)h(?:ours?|rs?)?)?(?:([\d.,]+)(?:m|mins?|minutes?)?)??(?:([\d.,]+)s(?:ec)?)?$`)
)

func squeeze(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return -1
		case r == '−':
			return '-'
		}
		return unicode.ToLower(r)
	}, text)
}

// ParseNumber reads a typed number. Commas mark thousands where they stand as Milkrun prints them ("1,310"); any other
// single comma is a decimal point ("2,5").
func ParseNumber(text string) (Number, error) {
	plain := squeeze(text)
	if grouped.MatchString(plain) {
		plain = strings.ReplaceAll(plain, ",", "")
	}
	return parsePlain(plain, text)
}

// parsePlain reads a number in which a comma can only be the decimal point.
func parsePlain(plain, typed string) (Number, error) {
	if len(plain) <= 2*maxExponent {
		if n, err := decimal.NewFromString(strings.Replace(plain, ",", ".", 1)); err == nil && tame(n) {
			return n, nil
		}
	}
	return Number{}, fmt.Errorf("%.40q is not a number", strings.TrimSpace(typed))
}

// ParseClock reads a time of day as minutes after midnight: "8:30", "08:30:15", "8.30", "8h30", "0830", "8", "2:15 pm".
// Hours past 24 mean the days after.
func ParseClock(text string) (Number, error) {
	bad := fmt.Errorf("%.40q is not a time of day, such as 8:30", strings.TrimSpace(text))
	m := clockTime.FindStringSubmatch(squeeze(text))
	if m == nil {
		return Number{}, bad
	}
	hours, _ := strconv.Atoi(m[1])
	minutes, _ := strconv.Atoi(m[2])
	seconds, _ := strconv.Atoi(m[3])
	if m[2] == "" && len(m[1]) > 2 {
		hours, minutes = hours/100, hours%100
	}
	if minutes > 59 || seconds > 59 || m[4] != "" && (hours < 1 || hours > 12) || m[2] == "" && hours > 24 {
		return Number{}, bad
	}
	switch m[4] {
	case "am":
		hours %= 12
	case "pm":
		hours = hours%12 + 12
	}
	return Minutes(Int(hours*3600 + minutes*60 + seconds)), nil
}

// Minutes converts seconds, to a millionth of a minute.
func Minutes(seconds Number) Number { return seconds.DivRound(Int(60), 6) }

// ParseDuration reads a span of time as minutes: "90", "1:30", "1.5 h", "1 h 30 min", "45 s".
func ParseDuration(text string) (Number, error) {
	if n, err := ParseNumber(text); err == nil {
		return n, nil
	}
	plain := squeeze(text)
	if strings.Contains(plain, ":") && !strings.HasSuffix(plain, "m") {
		if n, err := ParseClock(plain); err == nil {
			return n, nil
		}
	}
	bad := fmt.Errorf("%.40q is not a duration, such as 90 or 1 h 30 min", strings.TrimSpace(text))
	m := span.FindStringSubmatch(plain)
	if m == nil || plain == "" {
		return Number{}, bad
	}
	var seconds Number
	for at, unit := range []int{3600, 60, 1} {
		if m[at+1] == "" {
			continue
		}
		n, err := ParseNumber(m[at+1])
		if err != nil {
			return Number{}, bad
		}
		seconds = seconds.Add(n.Mul(Int(unit)))
	}
	return Minutes(seconds), nil
}

// parseOptional reads blank text as a number left out.
func parseOptional(text string, parse func(string) (Number, error)) (Optional, error) {
	if strings.TrimSpace(text) == "" {
		return Optional{}, nil
	}
	n, err := parse(text)
	return Some(n), err
}

// parseMoment reads an opening or closing time. A time with a colon turns clock times on if no time is set yet.
func (s *Scenario) parseMoment(text string) (Number, error) {
	if !s.Clock && strings.Contains(text, ":") && !s.HasWindows() && !s.Uses(FieldReady) &&
		!s.VehiclesUse(VehicleShiftStart, VehicleShiftEnd, VehicleBreaks) {
		n, err := ParseClock(text)
		s.Clock = err == nil
		return n, err
	}
	if s.Clock {
		return ParseClock(text)
	}
	return ParseNumber(text)
}

// momentText writes a moment so that parseMoment reads it back.
func (s *Scenario) momentText(o Optional) string {
	if !o.Valid || !s.Clock {
		return optionalText(o)
	}
	seconds := o.Decimal.Mul(Int(60)).Round(0).IntPart()
	text := fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return text
}

func optionalText(o Optional) string {
	if !o.Valid {
		return ""
	}
	return o.Decimal.String()
}
