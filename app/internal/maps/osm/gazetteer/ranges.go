package gazetteer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/maps/osm/extract"
)

// within returns the numbers that a short range such as 10-14 stands for. Where a hyphen is part of the number, as in
// Queens, nobody asks for them.
func within(number string) []string {
	const widest = 12
	from, to, _ := strings.Cut(number, "-")
	low, errLow := strconv.Atoi(from)
	high, errHigh := strconv.Atoi(to)
	if errLow != nil || errHigh != nil || high <= low || high-low > widest {
		return nil
	}
	return slices.Concat([]string{from, to}, between(from, to, strconv.Itoa(2-(high-low)%2)))
}

// between returns the house numbers strictly between two, in order, by the value of addr:interpolation.
func between(from, to, rule string) []string {
	const most = 500
	var numbers []string
	if rule == "alphabetic" {
		stem := strings.TrimRight(to, "abcdefghijklmnopqrstuvwxyz")
		if rest, ok := strings.CutPrefix(from, stem); ok && len(to) == len(stem)+1 && len(rest) <= 1 {
			for letter := cmp.Or(rest, "`")[0] + 1; letter < to[len(stem)]; letter++ { // ` comes before a
				numbers = append(numbers, stem+string(rune(letter)))
			}
		}
		return numbers
	}
	step, _ := strconv.Atoi(cmp.Or(map[string]string{"odd": "2", "even": "2", "all": "1"}[rule], rule))
	low, errLow := strconv.Atoi(from)
	high, errHigh := strconv.Atoi(to)
	if errLow != nil || errHigh != nil || step <= 0 || low < 0 || high-low > most*step {
		return nil
	}
	for number := low; high-number > step; {
		number += step
		numbers = append(numbers, strconv.Itoa(number))
	}
	return numbers
}

// interpolate spreads the numbers evenly along a way, between each two of its nodes that have one.
func (b *builder) interpolate(way *extract.Way) {
	var earlier extract.Tags
	start := 0
	for i, node := range way.Nodes {
		at, tagged := slices.BinarySearchFunc(b.data.Tagged, node, func(n extract.Node, index int32) int { return cmp.Compare(n.Index, index) })
		if !tagged || !b.data.Tagged[at].Tags.Has("addr:housenumber") {
			continue
		}
		tags := slices.Concat(b.data.Tagged[at].Tags, way.Tags)
		if earlier != nil {
			line := b.data.Line(way.Nodes[start : i+1])
			from, to := code(earlier.Get("addr:housenumber")), code(tags.Get("addr:housenumber"))
			if cmp.Or(len(from)-len(to), strings.Compare(from, to)) > 0 {
				from, to = to, from
				slices.Reverse(line)
			}
			numbers := between(from, to, way.Tags.Get("addr:interpolation"))
			for n, number := range numbers {
				p, _ := line.Along(float64(n+1) / float64(len(numbers)+1))
				b.addHouse(estimate, p, number, tags.Get("addr:street", "addr:place"), tags)
			}
		}
		earlier, start = tags, i
	}
}
