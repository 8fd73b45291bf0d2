package table

import (
	"regexp"
	"strconv"

	"milkrun/app/internal/files/heading"
	"milkrun/app/internal/files/literal"
)

// priorityWords lists the words for each level, from none up.
var priorityWords = []map[string]bool{
	literal.WordSet("c l low lowest niedrig gering basse faible baja bassa baixa laag niski низкий"),
	literal.WordSet("b m normal medium standard regular mittel moyenne normale media média normaal średni средний обычный"),
	literal.WordSet("a h high important hoch haute élevée alta hoog wysoki высокий"),
	literal.WordSet("urgent critical highest vip dringend urgente критический срочный"),
}

// priorityWord reads a priority that is given as a word. Each level counts for ten stops of the one below.
func priorityWord(cell string) (int, bool) {
	key := heading.Key(cell)
	for level, words := range priorityWords {
		if words[key] {
			return []int{0, 1, 10, 100}[level], true
		}
	}
	return map[bool]int{true: 1}[literal.YesWords[key]], isYesOrNo(cell)
}

var oneIsFirst = regexp.MustCompile(`(?i)\b1\W+(is\W+)?(high|first|top|most)`)

// priorityReader returns how a cell becomes a priority, in which higher numbers come first.
func (im *importer) priorityReader() func(row) (string, error) {
	c := im.profile(Priority)
	reversed := oneIsFirst.MatchString(c.Title)
	if !reversed && c.Mostly(literal.IsDigits) && c.Variety() > 1 && c.Largest() > 1 && c.Largest() <= 10 {
		im.warn(NoRemedy, "in column %s the highest number is served first; if it is the lowest, end the heading with (1 first)", c.Title)
	}
	return func(r row) (string, error) {
		cell := im.cell(r, Priority)
		if level, ok := priorityWord(cell); ok {
			return strconv.Itoa(level), nil
		}
		if reversed && literal.IsDigits(cell) {
			return strconv.Itoa(max(int(c.Largest())+1-literal.Integer(cell), 0)), nil
		}
		return cell, nil
	}
}
