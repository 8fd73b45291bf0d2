package plane

import (
	"cmp"
	"math"
	"slices"

	"milkrun/app/internal/maps/osm/flat"
)

// fan is the number of children of each node of a Tree.
const fan = 16

// Item is something with a number and a place.
type Item struct {
	Box    Box
	Number int32
}

// Tree finds items by place. It is an R-tree packed once, by sort-tile-recursive (Leutenegger, Lopez and Edgington, 1997).
type Tree struct {
	// levels holds the items, and then each level above. There an item's Number is the index of its first child.
	levels flat.Lists[Item]
}

// NewTree returns a tree of the items, which it reorders.
func NewTree(items []Item) Tree {
	var t Tree
	for {
		slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.Box.Min.X/2+a.Box.Max.X/2, b.Box.Min.X/2+b.Box.Max.X/2) })
		for strip := range slices.Chunk(items, fan*(1+int(math.Sqrt(float64(len(items)/fan))))) {
			slices.SortFunc(strip, func(a, b Item) int { return cmp.Compare(a.Box.Min.Y/2+a.Box.Max.Y/2, b.Box.Min.Y/2+b.Box.Max.Y/2) })
		}
		if t.levels.Add(items...); len(items) <= fan {
			return t
		}
		var parents []Item
		for children := range slices.Chunk(items, fan) {
			parent := Item{children[0].Box, int32(len(parents) * fan)}
			for _, child := range children {
				parent.Box = parent.Box.Joined(child.Box)
			}
			parents = append(parents, parent)
		}
		items = parents
	}
}

// Columns returns what is saved.
func (t *Tree) Columns() []flat.Column { return t.levels.Columns() }

// Search visits the items whose boxes meet a box.
func (t *Tree) Search(box Box, visit func(number int32)) { t.search(t.levels.Len()-1, 0, box, visit) }

func (t *Tree) search(level, first int32, box Box, visit func(int32)) {
	items := t.levels.At(level)[first:]
	for _, item := range items[:min(fan, len(items))] {
		switch {
		case !item.Box.Meets(box):
		case level == 0:
			visit(item.Number)
		default:
			t.search(level-1, item.Number, box, visit)
		}
	}
}

// Nearest returns the item that is nearest to p by a measure in units, which must be no less than the distance to its
// box. It reports false if none is within reach.
func (t *Tree) Nearest(p Point, reach float64, measure func(number int32) float64) (nearest int32, ok bool) {
	const firstRadius = 1024
	for radius := min(firstRadius, reach); ; radius = min(3*radius, reach) {
		least := radius
		t.Search(Box{p, p}.Grown(radius), func(number int32) {
			if units := measure(number); units < least {
				nearest, least, ok = number, units, true
			}
		})
		if ok || radius == reach {
			return nearest, ok
		}
	}
}
