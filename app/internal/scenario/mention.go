package scenario

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Mention names a stop within a sentence: "the depot", its name, or "stop 12".
func (s *Scenario) Mention(i int) string {
	switch stop := &s.Stops[i]; {
	case i == 0:
		return "the depot"
	case stop.Name != "":
		return stop.Name
	default:
		return "stop " + stop.ID
	}
}

// MentionAll names a few stops and counts the rest: "stops 3, 7 and 12", "Ash, Birch, Cedar and 9 more".
func (s *Scenario) MentionAll(stops []int) string {
	const few = 5
	if len(stops) == 0 {
		return "some stops"
	}
	shown := stops
	if len(stops) > few {
		shown = stops[:few-1]
	}
	var names, ids []string
	numbered := len(stops) > 1
	for _, i := range shown {
		names, ids = append(names, s.Mention(i)), append(ids, s.Stops[i].ID)
		numbered = numbered && i != 0 && s.Stops[i].Name == ""
	}
	if numbered {
		names = ids
		names[0] = "stops " + names[0]
	}
	if len(shown) < len(stops) {
		names = append(names, Count(len(stops)-len(shown))+" more")
	}
	return list(names, "and")
}

func list(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// Sentence turns an error's text into a sentence: a capital first and a full stop last.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	initial, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(initial)) + strings.TrimSuffix(text[size:], ".") + "."
}

func sentence(format string, values ...any) string { return Sentence(fmt.Sprintf(format, values...)) }
