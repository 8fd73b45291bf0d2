package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"milkrun/app/internal/files/grid"
	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
	"milkrun/app/internal/files/sheet"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// ruleIn says what an unused column seems to hold, if that may be a rule which a plan would then break.
func ruleIn(c *grid.Profile) string {
	h, amounts := c.Head, c.Mostly(literal.IsAmount)
	switch {
	case c.Share(func(cell string) bool {
		return literal.NoWords[heading.Key(cell)] || literal.IsNumber(cell) && literal.Roughly(cell) == 0
	}) == 1,
		len(c.Cells) == 0, h.Has("created"):
		return ""
	case h.Has("status") && c.Share(func(cell string) bool { return heading.Means(heading.Key(cell), "skip") }) > 0:
		return "cancellations"
	case h.Has("pickup"):
		return "pickups"
	case c.Share(literal.IsClock)+c.Share(literal.IsClockWindow) > 0.2, c.Share(literal.ClockInText.MatchString) > 0,
		h.Has("work", "time", "hour") && c.Mostly(literal.IsWindow):
		return "times"
	case heading.Key(c.Title) == "optional":
		return "other rules"
	case h.Has("rule", "priority", "skill", "break", "penalty", "reload", "taillift", "crane") && (c.Variety() > 1 || c.Filled < 0.9 || !amounts || h.Has("break")):
		return "other rules"
	case h.Has("other", "money", "product") && !h.Has("weight", "volume", "demand", "quantity", "time", "duration", "service", "window"):
		return ""
	case c.Mostly(literal.IsDate):
		return map[bool]string{true: "different days"}[c.Variety() > 1]
	}
	return ruleByHeading(c, amounts)
}

func ruleByHeading(c *grid.Profile, amounts bool) string {
	switch h := c.Head; {
	case h.Has("window", "slot", "opens", "closes", "earliest", "latest", "due"):
		return "times"
	case h.Leads("least", "stop"):
		return "other rules"
	case h.Has("setup", "loading", "time", "duration", "service", "wait", "work") && c.Mostly(literal.IsSpan), h.Has("timeunit", "start", "end", "from", "to") && !h.Has("lat", "lon", "id") && amounts:
		return "times or durations"
	case h.Has("id", "code", "postcode", "plate") || h.Has("number") && len(h) < 3 && !h.Has("pieces", "pallets", "units"):
		return map[bool]string{true: "several depots"}[h.Has("depot") && c.Variety() > 1]
	case h.Has("demand", "quantity", "load", "weight", "volume", "loadunit", "pallets", "pieces", "units", "capacity", "size") && c.Mostly(hasDigit):
		return "loads"
	case h.Has("depot") && c.Variety() > 1 && c.Mostly(literal.IsText):
		return "several depots"
	case h.Has("max", "least", "allowed", "vehicle", "vehicles"):
		return "other rules"
	case (h.Silent() || h.Has("amount", "count")) && amounts && !c.Serial() && !c.Coded():
		return "figures"
	}
	return ""
}

// unreadRules returns a remark for each kind of rule that some columns seem to hold.
func unreadRules(columns []*grid.Profile, kindOf func(*grid.Profile) string) (remarks []string) {
	var kinds []string
	holders := map[string][]*grid.Profile{}
	for _, c := range columns {
		if kind := kindOf(c); kind != "" {
			if holders[kind] = append(holders[kind], c); len(holders[kind]) == 1 {
				kinds = append(kinds, kind)
			}
		}
	}
	for _, kind := range kinds {
		n := len(holders[kind])
		remarks = append(remarks, fmt.Sprintf("%s %s %s to hold %s, but %s not planned with",
			words.Pick(n, "column", "columns"), grid.TitlesOf(holders[kind]), words.Pick(n, "seems", "seem"), kind, words.Pick(n, "is", "are")))
	}
	return remarks
}

// warnOfColumns says what was guessed about the columns, and what may be a rule and is not read.
func (im *importer) warnOfColumns() {
	var guesses []string
	var hidden []*grid.Profile
	for _, f := range Fields()[1:] {
		if slices.Contains(im.guessed, f) && im.has(f) {
			guesses = append(guesses, fmt.Sprintf("%s as %s", im.title(f), f.Title()))
		}
		if im.has(f) && im.Profiles[im.column[f]].Hidden && im.options.Columns[f] == "" {
			hidden = append(hidden, im.Profiles[im.column[f]])
		}
	}
	if guesses != nil {
		im.warn(ChooseColumn, "no heading says so plainly, but the cells suggest reading %s", strings.Join(guesses, ", "))
	}
	if hidden != nil {
		im.warn(ChooseColumn, "read although hidden in the spreadsheet: %s %s", words.Pick(len(hidden), "column", "columns"), grid.TitlesOf(hidden))
	}
	rivals := im.explainDemand()
	for _, remark := range unreadRules(im.unused(), func(c *grid.Profile) string {
		switch {
		case slices.Contains(rivals, c) || im.has(Demand) && slices.Equal(c.Cells, im.Profiles[im.column[Demand]].Cells):
			return ""
		case c.Head.Has("lat", "lon") && !c.Head.Has("pickup"):
			return map[bool]string{true: "other places"}[im.Source.Record == "" && len(c.Cells) > 0]
		}
		return ruleIn(c)
	}) {
		im.warn(ChooseColumn, "%s", remark)
	}
}

// carryDetails gives each stop its cells of the columns that are not planned with, but for the hidden ones.
func (im *importer) carryDetails() {
	taken := map[string]bool{}
	for _, c := range im.Profiles {
		f := im.fieldAt(c.Index)
		if c.Hidden || f != Ignored && f != Shipment && f != Job && (f != Depot || !c.Head.Has("type") || c.Variety() < 3) {
			continue
		}
		name := cmp.Or(im.Header.Cell(c.Index), "Column "+sheet.ColumnName(c.Index))
		if taken[name] {
			name += " (" + sheet.ColumnName(c.Index) + ")"
		}
		taken[name] = true
		for _, e := range im.entries {
			if cell := e.Cell(c.Index); cell != "" {
				e.stop.Details = append(e.stop.Details, scenario.Detail{Heading: name, Text: im.ungarble(e.row, cell)})
			}
		}
	}
}
