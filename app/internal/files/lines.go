package files

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/scenario"
)

// line is a line of a file that is not blank, trimmed, with its number counted from 1.
type line struct {
	number int
	text   string
}

// lines yields the lines of a text that begins at a given line number.
func lines(text string, number int) iter.Seq[line] {
	return func(yield func(line) bool) {
		for raw := range strings.Lines(text) {
			if trimmed := strings.TrimSpace(raw); trimmed != "" && trimmed[0] != '#' && !yield(line{number, trimmed}) {
				return
			}
			number++
		}
	}
}

func (l line) errorf(format string, values ...any) error {
	return fmt.Errorf("line %d: %s", l.number, fmt.Sprintf(format, values...))
}

// withPoint turns a decimal comma into a point, unless it might mark thousands.
func withPoint(word string) string {
	whole, fraction, found := strings.Cut(word, ",")
	if digits := strings.TrimLeft(whole, "+-0"); found && (len(fraction) != 3 || digits == "" || len(digits) > 3) {
		return whole + "." + fraction
	}
	return word
}

func (l line) notNumber(what, word string) error {
	if strings.Contains(word, ",") {
		return l.errorf("%s %.30q is ambiguous; write numbers with a decimal point and no thousands marks", what, word)
	}
	return l.errorf("%s %.30q is not a number", what, word)
}

func (l line) float(what, word string) (float64, error) {
	v, err := strconv.ParseFloat(withPoint(word), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, l.notNumber(what, word)
	}
	return v, nil
}

// amount reads an exact number that is not negative.
func (l line) amount(what, word string) (scenario.Number, error) {
	if len(word) > 60 {
		return scenario.Number{}, l.notNumber(what, word)
	}
	n, err := decimal.NewFromString(withPoint(word))
	switch {
	case err != nil || n.Exponent() < -40 || n.Exponent() > 40:
		return n, l.notNumber(what, word)
	case n.IsNegative():
		return n, l.errorf("%s %s is negative", what, word)
	}
	return n, nil
}

// whole reads a whole number that is not negative.
func (l line) whole(what, word string) (int, error) {
	n, err := l.amount(what, word)
	switch {
	case err != nil:
		return 0, err
	case !n.IsInteger():
		return 0, l.errorf("%s %s is not a whole number", what, word)
	case n.GreaterThan(decimal.New(1, 15)):
		return 0, l.errorf("%s %s is too large", what, word)
	}
	return int(n.IntPart()), nil
}

// amounts reads an amount for each name.
func (l line) amounts(words []string, names ...string) (values []scenario.Number, err error) {
	values = make([]scenario.Number, len(names))
	for at := 0; at < len(names) && err == nil; at++ {
		values[at], err = l.amount(names[at], words[at])
	}
	return values, err
}

// placed reads the stop whose row begins with its number, x and y.
func (l line) placed(words []string) (scenario.Stop, error) {
	number, err := l.whole("the customer number", words[0])
	x, badX := l.float("the coordinate", words[1])
	y, badY := l.float("the coordinate", words[2])
	return scenario.Stop{ID: strconv.Itoa(number), Place: scenario.At(x, y)}, cmp.Or(err, badX, badY)
}
