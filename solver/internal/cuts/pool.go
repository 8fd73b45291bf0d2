package cuts

import (
	"cmp"
	"slices"
)

// poolSize is the number of cuts past which a pool forgets those that have been of no use for longest.
const poolSize = 600

// pool remembers cuts that were binding at some node, since they are often violated at others.
type pool struct {
	entries []pooled
	at      map[uint64]int
	clock   int
}

type pooled struct {
	*row
	used int
}

func (p *pool) add(rows []*row) {
	if p.at == nil {
		p.at = map[uint64]int{}
	}
	p.clock++
	for _, r := range rows {
		if at, known := p.at[r.key]; known {
			p.entries[at].used = p.clock
		} else if !r.decision {
			p.at[r.key], p.entries = len(p.entries), append(p.entries, pooled{r, p.clock})
		}
	}
	if len(p.entries) > poolSize+len(rows) {
		slices.SortStableFunc(p.entries, func(a, b pooled) int { return b.used - a.used })
		p.entries = slices.Delete(p.entries, 3*len(p.entries)/4, len(p.entries))
		clear(p.at)
		for at, entry := range p.entries {
			p.at[entry.key] = at
		}
	}
}

// violated returns at most limit cuts that x violates, the most violated first. It skips those whose keys are given.
func (p *pool) violated(x *point, skip map[uint64]bool, limit int) []*row {
	type hit struct {
		*row
		slack float64
	}
	var hits []hit
	for _, entry := range p.entries {
		if skip[entry.key] {
			continue
		}
		if slack := entry.value(x) - entry.lower; slack < -0.01 {
			hits = append(hits, hit{entry.row, slack})
		}
	}
	slices.SortFunc(hits, func(a, b hit) int { return cmp.Compare(a.slack, b.slack) })
	rows := make([]*row, min(limit, len(hits)))
	for k := range rows {
		rows[k] = hits[k].row
	}
	return rows
}
