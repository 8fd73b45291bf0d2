package gazetteer

import (
	"bytes"
	"cmp"
	"maps"
	"math/bits"
	"slices"
	"sort"
	"strings"

	"github.com/agnivade/levenshtein"

	"milkrun/app/internal/maps/osm/flat"
)

// index files spots under keys, which it holds from the shortest to the longest.
type index struct {
	keys flat.Lists[byte]
	// letters has a bit for each character of a key. One edit changes at most two bits, which rules out most keys at once.
	letters []uint64
	spots   flat.Lists[spot]
}

func newIndex(filed map[string][]spot) index {
	var x index
	for _, key := range slices.SortedFunc(maps.Keys(filed), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }) {
		x.keys.Add([]byte(key)...)
		x.spots.Add(filed[key]...)
		x.letters = append(x.letters, lettersOf(key))
	}
	return x
}

func (x *index) columns() []flat.Column {
	return slices.Concat(x.keys.Columns(), x.spots.Columns(), []flat.Column{flat.Of(&x.letters)})
}

func lettersOf(key string) (set uint64) {
	for _, r := range key {
		set |= 1 << (r % 64)
	}
	return set
}

// from returns the first key that does not come before a text of some length.
func (x *index) from(length int, text string) int32 {
	return int32(sort.Search(int(x.keys.Len()), func(i int) bool {
		key := x.keys.At(int32(i))
		return len(key) > length || len(key) == length && string(key) >= text
	}))
}

// hit is a key that may be the one meant. A key that is being typed may be a part of it.
type hit struct {
	key     int32
	edits   int
	partial bool
}

func (x *index) exact(key string) []hit {
	if i := x.from(len(key), key); i < x.keys.Len() && string(x.keys.At(i)) == key {
		return []hit{{key: i}}
	}
	return nil
}

// similar returns the other keys within a typo of one, or two if it is long. Their numbers are the same.
func (x *index) similar(key string) []hit {
	most := 1
	switch {
	case len(key) < 3 || strings.Trim(key, "0123456789 -/") == "":
		return nil
	case len(key) > 9:
		most = 2
	}
	var hits []hit
	letters := lettersOf(key)
	for i, end := x.from(len(key)-most, ""), x.from(len(key)+most+1, ""); i < end; i++ {
		if bits.OnesCount64(x.letters[i]&^letters) > most || bits.OnesCount64(letters&^x.letters[i]) > most {
			continue
		}
		other := string(x.keys.At(i))
		edits := levenshtein.ComputeDistance(key, other)
		if edits == 2 && swapped(key, other) {
			edits = 1
		}
		if edits > 0 && edits <= most && digits(key) == digits(other) {
			hits = append(hits, hit{key: i, edits: edits})
		}
	}
	return hits
}

// swapped reports whether two texts differ by the order of two neighbouring letters, which is one slip and not two.
func swapped(a, b string) bool {
	i := 0
	for len(a) == len(b) && i < len(a)-1 && a[i] == b[i] {
		i++
	}
	return len(a) == len(b) && i < len(a)-1 && a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
}

// completions returns the shortest longer keys that begin with a text, and those that hold it further in as an edit worse.
func (x *index) completions(text string) []hit {
	const enough = 200
	var hits []hit
	letters := lettersOf(text)
	for i := x.from(len(text)+1, ""); i < x.keys.Len() && len(hits) < enough; i++ {
		if letters&^x.letters[i] != 0 {
			continue
		}
		if at := bytes.Index(x.keys.At(i), []byte(text)); at == 0 || at > 0 && len(text) > 3 {
			hits = append(hits, hit{i, min(at, 1), true})
		}
	}
	return hits
}
