package files

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"milkrun/app/internal/scenario"
)

var (
	vrplibHeading = regexp.MustCompile(`(?im)^\s*((DIMENSION|EDGE_WEIGHT_TYPE)\s*[:=\s]\s*\w|[A-Z_]+_SECTION\s*:?\s*$)`)
	dimensionLine = regexp.MustCompile(`(?im)^[ \t]*DIMENSION[ \t:=]+(\d+)\s`)
	keyword       = regexp.MustCompile(`^([A-Za-z_][A-Za-z0-9_]*)[\s\p{Zs}]*[:=]?`)
)

// The keys and sections that are honoured. The fleet's are in fleetColumns.
var (
	vrplibKeys = []string{
		"NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", "EDGE_WEIGHT_TYPE",
		"EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
		"BEST_KNOWN", "OPTIMUM", "AUTHOR", "SCALE",
	}
	vrplibSections = []string{
		"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION",
		"SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION",
		"PRIZE_SECTION", "RELEASE_TIME_SECTION", backhaulSection, pickupSection, baseSection, reloadSection,
	}
)

// part is a key with its value, or a section with its body. The zero part is one that the file lacks.
type part struct {
	name string
	line
}

func (p part) present() bool { return p.name != "" }

// word returns a key's value up to the first space, in capitals.
func (p part) word() string {
	for word := range strings.FieldsSeq(p.text) {
		return strings.ToUpper(word)
	}
	return ""
}

func (p part) rows() iter.Seq[line] { return lines(p.text, p.number) }

// parts holds a VRPLIB file's keys and sections by name, so that their order does not matter.
type parts map[string]part

func honoured(name string) bool {
	return slices.Contains(vrplibKeys, name) || slices.Contains(vrplibSections, name) ||
		slices.ContainsFunc(fleetColumns, func(c fleetColumn) bool { return c.key == strings.TrimSuffix(name, "_SECTION") })
}

// splitParts cuts a file at each line that begins with a letter.
func splitParts(content string) (parts, error) {
	all := parts{}
	var section part
	start, offset, number := 0, 0, 0
	closeSection := func(end int) {
		if section.present() {
			section.text = content[start:end]
			all[section.name], section = section, part{}
		}
	}
	for raw := range strings.Lines(content) {
		number, offset = number+1, offset+len(raw)
		l := line{number, strings.TrimSpace(raw)}
		if initial, _ := utf8.DecodeRuneInString(l.text); !unicode.IsLetter(initial) {
			if l.text != "" && initial != '#' && !section.present() {
				return nil, l.errorf("%.40q belongs to no section", l.text)
			}
			continue
		}
		closeSection(offset - len(raw))
		p, err := all.heading(l)
		switch {
		case err != nil:
			return nil, err
		case p.name == "EOF":
			return all, afterEnd(content[offset:], number+1)
		case strings.HasSuffix(p.name, "_SECTION"):
			section, start = p, offset-len(raw)+len(strings.TrimRightFunc(raw, unicode.IsSpace))-len(p.text)
		default:
			all[p.name] = p
		}
	}
	closeSection(len(content))
	return all, nil
}

func afterEnd(rest string, number int) error {
	if !vrplibHeading.MatchString(rest) {
		return nil
	}
	return line{number: number}.errorf("the file goes on after EOF")
}

// heading reads a line that names a key or a section.
func (all parts) heading(l line) (part, error) {
	m := keyword.FindStringSubmatch(l.text[:min(len(l.text), 200)])
	if m == nil {
		return part{}, l.errorf("%.40q is neither a key nor a section", l.text)
	}
	p := part{strings.ToUpper(m[1]), line{l.number, strings.TrimSpace(l.text[len(m[0]):])}}
	if !strings.HasSuffix(p.name, "_SECTION") && len(p.text) > 1 && p.text[0] == '"' && strings.HasSuffix(p.text, `"`) {
		p.text = p.text[1 : len(p.text)-1]
	}
	switch earlier, again := all[p.name]; {
	case p.name == "EOF":
	case !honoured(p.name) && !strings.ContainsAny(m[0], ":=_"):
		return p, l.errorf("%.40q is neither a key nor a section", l.text)
	case !honoured(p.name):
		return p, l.errorf("Milkrun cannot honour %s, and will not solve the problem without it", p.name)
	case again && p.name == "COMMENT":
		if len(earlier.text) < 1000 {
			earlier.text += " " + p.text
		}
		return earlier, nil
	case again && (earlier.text != p.text || strings.HasSuffix(p.name, "_SECTION")):
		return p, l.errorf("%s was already given on line %d", p.name, earlier.number)
	}
	return p, nil
}

// either returns the first of the parts that is present.
func (all parts) either(names ...string) part {
	var found part
	for _, name := range names {
		found = cmp.Or(found, all[name])
	}
	return found
}

// vetDimension refuses too large a problem by the start of its file.
func vetDimension(head []byte) error {
	m := dimensionLine.FindSubmatchIndex(head)
	if m == nil {
		return nil
	}
	_, err := dimension(line{1 + strings.Count(string(head[:m[2]]), "\n"), string(head[m[2]:m[3]])})
	return err
}

func dimension(l line) (int, error) {
	n, err := l.whole("DIMENSION", l.text)
	switch {
	case err != nil:
		return 0, err
	case n == 0:
		return 0, l.errorf("DIMENSION is 0, so there is no depot")
	case n-1 > scenario.MaxStops:
		return 0, l.errorf("DIMENSION is %d: %v", n, scenario.TooManyStops(n-1))
	}
	return n, nil
}
