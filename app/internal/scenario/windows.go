package scenario

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"milkrun/solver/vrp"
)

// Window is a span of time within which something starts. Without a Close it does not end.
type Window struct {
	Open  Number   `json:"open"`
	Close Optional `json:"close,omitzero"`
}

func (w Window) same(other Window) bool {
	return sameNumber(w.Open, other.Open) && sameOptional(w.Close, other.Close)
}

// Break is a pause that starts within one of its windows, anywhere along the route.
type Break struct {
	// Name may be empty. It is no part of the problem.
	Name    string   `json:"name,omitempty"`
	Length  Number   `json:"length"`
	Windows []Window `json:"windows"`
	// Always makes every route take the break. Otherwise one that begins after it, or ends before it is due, goes without.
	Always bool `json:"always,omitempty"`
}

// Windows returns all the stop's windows in order, or nil if any time will do.
func (s *Stop) Windows() []Window {
	if !s.Open.Valid && !s.Close.Valid {
		return s.Later
	}
	return append([]Window{{s.Open.Decimal, s.Close}}, s.Later...)
}

// HasWindows reports whether any stop or depot has a window.
func (s *Scenario) HasWindows() bool {
	return s.Uses(FieldOpen) || s.Uses(FieldClose) || s.Uses(FieldLater)
}

// SetWindows gives the stop windows that come in any order. Those that overlap become one.
func (s *Stop) SetWindows(windows []Window) {
	s.Open, s.Close, s.Later = Optional{}, Optional{}, nil
	if windows = Merged(windows); len(windows) > 0 {
		s.Open, s.Close = Some(windows[0].Open), windows[0].Close
		s.Later = append(s.Later, windows[1:]...)
	}
}

// Merged returns windows in order, with those that overlap or touch made one.
func Merged(windows []Window) (merged []Window) {
	for _, w := range slices.SortedFunc(slices.Values(windows), func(a, b Window) int { return a.Open.Cmp(b.Open) }) {
		switch last := len(merged) - 1; {
		case last < 0 || merged[last].Close.Valid && merged[last].Close.Decimal.LessThan(w.Open):
			merged = append(merged, w)
		case merged[last].Close.Valid && (!w.Close.Valid || w.Close.Decimal.GreaterThan(merged[last].Close.Decimal)):
			merged[last].Close = w.Close
		}
	}
	return merged
}

func (s *Scenario) checkWindows(windows []Window) error {
	for k, w := range windows {
		if err := first(CheckAmount("opening time", w.Open), CheckAmount("closing time", w.Close.Decimal)); err != nil {
			return err
		}
		switch opens, closes := Float(w.Open), Float(w.Close.Decimal); {
		case w.Close.Valid && closes < opens:
			return fmt.Errorf("it would close at %s, before it opens at %s", s.Units().Time(closes), s.Units().Time(opens))
		case k > 0 && (!windows[k-1].Close.Valid || opens <= Float(windows[k-1].Close.Decimal)):
			return fmt.Errorf("it would open again at %s, before it has closed", s.Units().Time(opens))
		}
	}
	return nil
}

func (s *Scenario) checkBreaks(breaks []Break) error {
	if len(breaks) > vrp.MaxBreaks {
		return fmt.Errorf("there are %d breaks; Milkrun takes at most %d", len(breaks), vrp.MaxBreaks)
	}
	for k, b := range breaks {
		if len(b.Windows) == 0 {
			return fmt.Errorf("break %d needs a time within which to start", k+1)
		}
		if err := first(CheckAmount("length", b.Length), s.checkWindows(b.Windows)); err != nil {
			return fmt.Errorf("break %d: %w", k+1, err)
		}
	}
	return nil
}

const typedMoment = `\d+(?:[:.h]\d+){0,2}(?:\s*[ap]m\b)?`

var (
	typedWindow = regexp.MustCompile(`(?i)(` + typedMoment + `)\s*(?:[-–—]|to\b|and\b)\s*(` + typedMoment + `)?`)
	typedAt     = regexp.MustCompile(`(?i)\bat (` + typedMoment + `)(,|\s*$| or\b)`)
	leadingName = regexp.MustCompile(`^\pL[^\d]*[\s,:]`)
	filler      = regexp.MustCompile(`(?i)\b(or|and|between|from|within|starts?|starting|at|always)\b|[;&/()]|,(\s|$)`)
)

// cutWindows reads the spans of time in a text, and returns what else it says.
func (s *Scenario) cutWindows(text string) (windows []Window, rest string, err error) {
	for _, m := range typedWindow.FindAllStringSubmatch(text, -1) {
		opens, bad := s.parseMoment(m[1])
		closes, worse := parseOptional(m[2], s.parseMoment)
		windows, err = append(windows, Window{opens, closes}), first(err, bad, worse)
	}
	return windows, strings.Trim(filler.ReplaceAllString(typedWindow.ReplaceAllString(text, " "), " "), ", "), err
}

func (s *Scenario) parseWindows(text string) ([]Window, error) {
	windows, rest, err := s.cutWindows(text)
	if rest != "" {
		return nil, fmt.Errorf("%.40q is not a span of time, such as 14:00–17:00", text)
	}
	return windows, err
}

func (s *Scenario) windowsText(windows []Window, joint string) string {
	var parts []string
	for _, w := range windows {
		parts = append(parts, s.momentText(Some(w.Open))+"–"+s.momentText(w.Close))
	}
	return strings.Join(parts, joint)
}

func (s *Scenario) parseBreaks(text string) (breaks []Break, err error) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' }) {
		windows, rest, err := s.cutWindows(typedAt.ReplaceAllString(part, "$1-$1$2"))
		name := leadingName.FindString(rest)
		length, bad := ParseDuration(rest[len(name):])
		if windows == nil || bad != nil {
			return nil, errors.New("give a break's length and when it may start, as in 30 min 11:30–13:30")
		}
		if err != nil {
			return nil, err
		}
		breaks = append(breaks, Break{Name: strings.Trim(name, ",: "), Length: length, Windows: windows, Always: strings.Contains(strings.ToLower(part), "always")})
	}
	return breaks, nil
}

func (s *Scenario) breaksText(breaks []Break) string {
	var parts []string
	for _, b := range breaks {
		when := ", " + s.windowsText(b.Windows, " or ")
		if w := b.Windows; len(w) == 1 && sameOptional(Some(w[0].Open), w[0].Close) {
			when = " at " + s.momentText(w[0].Close)
		}
		text := strings.TrimSpace(b.Name+" "+b.Length.String()+" "+s.Unit(Duration)) + when
		if b.Always {
			text += ", always"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, "; ")
}
