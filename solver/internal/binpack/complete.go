package binpack

import (
	"encoding/binary"
	"slices"
)

// memoBytes limits the keys that one search remembers.
const memoBytes = 1 << 24

// completion is bin completion (Korf 2003; Fukunaga and Korf 2007): it fills one bin after another, the smallest
// first, and never wastes more than the total slack. It meets packings in descending lexicographic order, and every
// rule that prunes spares the greatest one, which is why the rules can be combined.
type completion struct {
	work *budget
	// sizes holds the distinct sizes in descending order, and left how many of each are still unpacked.
	sizes  []int64
	left   []int
	bins   []int64
	failed map[string]bool
	stored int
}

// filling is the bin being filled.
type filling struct {
	bin   int
	slack int64
	// from holds, for each size, the total that was unpacked at that size and below when the bin was opened.
	from []int64
}

func complete(work *budget, items, bins []int64) Verdict {
	c := completion{work: work, bins: slices.Clone(bins), failed: map[string]bool{}}
	slices.Reverse(c.bins)
	for i, size := range items {
		if i == 0 || size != items[i-1] {
			c.sizes, c.left = append(c.sizes, size), append(c.left, 0)
		}
		c.left[len(c.left)-1]++
	}
	switch {
	case c.open(0, 0, sum(bins)-sum(items)):
		return Yes
	case work.left > 0:
		return No
	}
	return Unknown
}

// open reports whether the unpacked items fit into this bin and those after it. The bin takes no size before first.
func (c *completion) open(bin, first int, slack int64) bool {
	if bin == len(c.bins)-1 {
		return true // No more than the slack was wasted, so the rest fits.
	}
	if !c.work.spend(2 * len(c.sizes)) {
		return false
	}
	f := filling{bin: bin, slack: slack, from: make([]int64, len(c.sizes)+1)}
	key := binary.AppendUvarint(nil, uint64(bin))
	for s := len(c.sizes) - 1; s >= 0; s-- {
		f.from[s] = f.from[s+1] + c.sizes[s]*int64(c.left[s])
		key = binary.AppendUvarint(key, uint64(c.left[s]))
	}
	if f.from[0] == 0 {
		return true
	}
	if c.failed[string(key)] {
		return false
	}
	if c.start(&f, first) {
		return true
	}
	if c.stored += len(key) + 32; c.stored < memoBytes {
		c.failed[string(key)] = true
	}
	return false
}

// start chooses the largest item of the bin.
func (c *completion) start(f *filling, first int) bool {
	capacity := c.bins[f.bin]
	if capacity == c.bins[len(c.bins)-1] {
		// The bins that remain are alike, so this one may as well take the largest item.
		s := slices.IndexFunc(c.left, func(count int) bool { return count > 0 })
		c.left[s]--
		defer func() { c.left[s]++ }()
		return c.sizes[s] <= capacity && c.fill(f, s, s, capacity-c.sizes[s], f.slack)
	}
	return c.fill(f, -1, first, capacity, f.slack)
}

// fill adds items of size index next and beyond, so that at most waste of the room stays empty. Largest is the index
// of the bin's largest item, or -1.
func (c *completion) fill(f *filling, largest, next int, room, waste int64) bool {
	passed := int64(-1) // the smallest size so far that would fit but stays out
	for s := next; s < len(c.sizes) && f.from[s] >= room-waste; s++ {
		if !c.work.spend(1) {
			return false
		}
		size := c.sizes[s]
		if c.left[s] == 0 || size > room {
			continue
		}
		// A filling is dominated if its waste would let an item that stayed out replace this one.
		allowed, head := waste, largest
		if passed >= 0 {
			allowed = min(waste, passed-size-1)
		}
		if head < 0 {
			head = s
		}
		c.left[s]--
		found := c.fill(f, head, s, room-size, allowed)
		c.left[s]++
		if found {
			return true
		}
		passed, waste = size, min(waste, size-1)
	}
	if room > waste {
		return false
	}
	first := 0
	if c.bins[f.bin+1] == c.bins[f.bin] {
		first = max(largest, 0)
	}
	return c.open(f.bin+1, first, f.slack-room)
}
