package literal

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"milkrun/app/internal/files/heading"
)

const SecondsADay = 86400

// Moment is a time as written in a cell.
type Moment struct {
	Seconds int // after midnight
	// Days counts from 1970, reading a date such as 01/02/2024 day first and month first; noDay where that makes no
	// date, or the cell has none.
	Days      [2]int
	Dated     bool
	WholeDay  bool // a date with no time
	Offset    int  // seconds east of Greenwich
	HasOffset bool
}

const NoDay = -1 << 30

var (
	ErrNotATime = errors.New("is not a time; write it like 08:30")

	datePattern  = regexp.MustCompile(`^(?:\pL{2,9}[.,]? )??(\d{1,4}|\pL{3,9})(?:[-/. ]|\. )(\d{1,2}|\pL{3,9})(?:[-/. ]|[.,] )(\d{4}|\d{1,2})(?:[tT]|,? |$)`)
	clockPattern = regexp.MustCompile(`^(\d{1,3})(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)? ?(h|uhr|u|hrs?|[ap]\.? ?m?\.?)? ?(z|utc|[-+]\d\d(?::?\d\d)?)?$`)
)

// ParseMoment reads a clock time (8:30, 8.30 Uhr, 8h30, 8:30 PM), a date, or both. A bare number is not one.
func ParseMoment(text string) (Moment, bool) {
	text = strings.ToLower(Plain(text))
	m := Moment{Days: [2]int{NoDay, NoDay}}
	if date := datePattern.FindStringSubmatch(text); date != nil {
		if m.Days = readDate(date[1], date[2], date[3]); m.Days != [2]int{NoDay, NoDay} {
			m.Dated, text = true, text[len(date[0]):]
		}
	}
	switch text {
	case "":
		m.WholeDay = true
		return m, m.Dated
	case "noon", "midday":
		text = "12:00"
	case "midnight":
		text = "0:00"
	}
	c := clockPattern.FindStringSubmatch(text)
	if c == nil || (!m.Dated && (c[5] != "" && c[5][0] == '-' || c[4] == "" && !strings.ContainsAny(text, ":h"))) {
		return m, false
	}
	hours, minutes, seconds := Integer(c[1]), Integer(c[2]), Integer(c[3])
	if half := c[4]; strings.HasPrefix(half, "a") || strings.HasPrefix(half, "p") {
		if hours > 12 {
			return m, false
		}
		if hours %= 12; half[0] == 'p' {
			hours += 12
		}
	}
	m.Seconds = 3600*hours + 60*minutes + seconds
	m.Offset, m.HasOffset = zoneOffset(c[5]), c[5] != ""
	return m, minutes < 60 && seconds < 60
}

func zoneOffset(zone string) int {
	if zone = strings.ReplaceAll(zone, ":", ""); !strings.ContainsAny(zone, "+-") {
		return 0
	}
	return 3600*Integer(zone[:3]) + 60*Integer(zone[:1]+zone[3:])
}

// Integer reads what a pattern has matched; nothing is zero.
func Integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func readDate(a, b, c string) [2]int {
	switch {
	case len(a) == 4 && Integer(a) > 0:
		day := dayNumber(a, b, c)
		return [2]int{day, day}
	case len(c) < 2:
		return [2]int{NoDay, NoDay}
	}
	return [2]int{dayNumber(c, b, a), dayNumber(c, a, b)}
}

func dayNumber(year, month, day string) int {
	y, m, d := Integer(year), Integer(month), Integer(day)
	if len(year) == 2 {
		y += 2000
	}
	for name := time.January; m == 0 && name <= time.December; name++ {
		if strings.HasPrefix(strings.ToLower(name.String()), month) {
			m = int(name)
		}
	}
	date := time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC)
	if date.Day() != d || int(date.Month()) != m {
		return NoDay
	}
	return int(date.Unix() / SecondsADay)
}

func MomentAt(t time.Time) Moment {
	day := int(t.Unix() / SecondsADay)
	return Moment{Seconds: int(t.Unix() % SecondsADay), Days: [2]int{day, day}, Dated: true}
}

var (
	rangeSeparator = regexp.MustCompile(` ?(?:-|;|/|\.\.|~) ?|, | (?:to|until|bis|à|a|tot|till|alle) `)
	deadline       = regexp.MustCompile(`^(?:before|by|until|pre-?|not after|no later than|bis|avant|<=?) ?(.+)$`)
	earliest       = regexp.MustCompile(`^(?:after|from|not before|ab|après|>=?) ?(.+)$`)
	between        = regexp.MustCompile(`^(?:between|from) (.+) (?:and|to|until) (.+)$`)
	morning        = WordSet("am morning vormittag vormittags matin mattina manhã ochtend")
	afternoon      = WordSet("pm afternoon nachmittag nachmittags aprèsmidi pomeriggio middag")
)

// IsHalfDay reports whether a cell says "AM", "afternoon" or the like. Noon parts the two.
func IsHalfDay(cell string) bool {
	return len(cell) < 20 && (morning[heading.Key(cell)] || afternoon[heading.Key(cell)])
}

// SplitWindow splits a window written in one cell, such as "6:30AM-9:00AM" or "before 12:00".
func SplitWindow(text string) (opens, closes string, ok bool) {
	text = strings.Trim(strings.ToLower(Plain(text)), "[]() ")
	if len(text) > 100 {
		return "", "", false
	}
	if IsHalfDay(text) {
		noon := map[bool]string{true: "12:00"}
		return noon[afternoon[heading.Key(text)]], noon[morning[heading.Key(text)]], true
	}
	text = between.ReplaceAllString(text, "$1 to $2")
	if m := deadline.FindStringSubmatch(text); m != nil {
		return "", m[1], true
	}
	if m := earliest.FindStringSubmatch(text); m != nil {
		return m[1], "", true
	}
	for _, at := range rangeSeparator.FindAllStringIndex(text, -1) {
		opens, closes = text[:at[0]], text[at[1]:]
		from, opensIsTime := ParseMoment(opens)
		to, closesIsTime := ParseMoment(closes)
		switch {
		case opensIsTime && !from.HasOffset && closesIsTime, opensIsTime && to.Dated:
			return opens, closes, true
		case IsNumber(opens) && closesIsTime: // 8-11am
			return sharedSuffix(opens, closes, to), closes, true
		case opensIsTime && !from.HasOffset && IsNumber(closes):
			return opens, closes + " h", true
		case IsNumber(opens) && IsNumber(closes):
			return opens, closes, true
		}
	}
	return "", "", false
}

var windowSeparator = regexp.MustCompile(`(?i)[;|&+\n]|,|/| (?:and|or|und|oder|et|ou|y|e|en) `)

// SplitWindows is SplitWindow for a cell that may hold several, such as "8-12; 14-17". It is empty if the text is neither.
func SplitWindows(text string) (windows [][2]string) {
	for _, part := range windowSeparator.Split(text, 12) {
		opens, closes, ok := SplitWindow(strings.TrimSpace(part))
		if windows = append(windows, [2]string{opens, closes}); !ok {
			windows = nil
			break
		}
	}
	if opens, closes, ok := SplitWindow(text); windows == nil && ok {
		return [][2]string{{opens, closes}}
	}
	return windows
}

// sharedSuffix completes the bare hour of "2-5pm" or "11-1pm".
func sharedSuffix(hour, closes string, to Moment) string {
	if late, ok := ParseMoment(hour + " pm"); ok && strings.Contains(closes, "p") && late.Seconds < to.Seconds {
		return hour + " pm"
	}
	return hour + " h"
}

var spanPattern = regexp.MustCompile(`^(?:pt)?(?:(\d+) ?h(?:ours?|rs?)? ?)?(?:(\d+) ?(?:m|mins?|minutes?|'|$) ?)?(?:(\d+) ?s(?:ecs?|econds?)?)?$`)

// ParseSpan reads a length of time that is more than a number and a unit (0:15, 0:15:00, 1h30, PT15M) as seconds.
func ParseSpan(text string) (int, error) {
	text = strings.ToLower(Plain(text))
	if m := spanPattern.FindStringSubmatch(text); m != nil && len(text) < 30 && cmp.Or(m[1:]...) != "" && len(m[1]+m[2]+m[3]) < 10 {
		return 3600*Integer(m[1]) + 60*Integer(m[2]) + Integer(m[3]), nil
	}
	m, ok := ParseMoment(text)
	if !ok || m.Dated || !strings.Contains(text, ":") {
		return 0, errors.New("is not a length of time; write minutes, like 15")
	}
	if m.Seconds >= 5*3600 && strings.Count(text, ":") == 1 {
		return 0, errors.New("could be hours or minutes; write minutes, like 15")
	}
	return m.Seconds, nil
}

// SecondsIn returns the seconds in a unit of time, or zero if it is not one.
func SecondsIn(unit string) int {
	if unit == "" {
		return 0
	}
	return heading.Parse(unit).Seconds()
}
