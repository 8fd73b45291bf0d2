package proof

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
)

// Refusals that say nothing against the certificate itself.
var (
	ErrTooLarge     = errors.New("checking it needs more memory than is allowed")
	ErrOtherProblem = errors.New("it is about another problem")
)

// refusal carries a reason from wherever it is found up to the exported function, which catches it.
type refusal struct{ error }

func require(ok bool, format string, values ...any) {
	if !ok {
		panic(refusal{fmt.Errorf(format, values...)})
	}
}

func catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case refusal:
		*err = caught.error
	default:
		panic(caught)
	}
}

// budget bounds time and memory.
type budget struct {
	ctx context.Context
	// room is the bytes that may still be held.
	room  int64
	ticks uint
}

// hold takes memory, and now and then looks whether the time is up. Every loop that could run long calls it.
func (b *budget) hold(bytes int) {
	if b.room -= int64(bytes); b.room < 0 {
		panic(refusal{ErrTooLarge})
	}
	if b.ticks++; (b.ticks%256 == 0 || bytes > 1000) && b.ctx.Err() != nil {
		panic(refusal{b.ctx.Err()})
	}
}

// release gives back all that was taken since there was so much room.
func (b *budget) release(room int64) { b.room = room }

// huge bounds the size of every number, so that three can be added without overflow.
const huge = 1 << 61

var errOverflow = refusal{errors.New("a number is too large to compute with exactly")}

func add(a, b int64) int64 {
	if uint64(a+b+huge) > 2*huge {
		panic(errOverflow)
	}
	return a + b
}

func mul(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))); high != 0 || low > huge {
		panic(errOverflow)
	}
	return a * b
}

// ceilDiv divides a number that is not negative, rounding up.
func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// limit returns the lower of a limit, where zero is none, and another number.
func limit[T ~int | ~int64](given T, most int64) int64 {
	if given == 0 {
		return most
	}
	return min(int64(given), most)
}
