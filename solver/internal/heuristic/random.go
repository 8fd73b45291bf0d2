package heuristic

import "math/bits"

// random is Wang Yi's wyrand generator. Unlike math/rand it inlines, which the inner loops need.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number in [0, n).
func (r *random) below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

// unit returns a number in [0, 1).
func (r *random) unit() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

// percent is true p times in a hundred.
func (r *random) percent(p int) bool { return r.below(100) < p }

func (r *random) shuffle(stops []int32) {
	for i := len(stops) - 1; i > 0; i-- {
		j := r.below(i + 1)
		stops[i], stops[j] = stops[j], stops[i]
	}
}
