package proof

import (
	"context"
	"errors"
	"fmt"
	"math/bits"

	"milkrun/solver/vrp"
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

// requireShortLegs sees that no route's distance or time can overflow. Validate has seen to all but the matrices.
func (b *budget) requireShortLegs(p *vrp.Problem) {
	for _, v := range p.Vehicles {
		distances, times := roads(p, v)
		for from := range p.Nodes() {
			b.hold(0)
			for to := range p.Nodes() {
				if distance, time := leg(distances, from, to), leg(times, from, to); distance >= 0 && (time < 0 || max(distance, time) > 1<<42) {
					require(false, "the problem's leg from %d to %d is negative or too long", from, to)
				}
			}
		}
	}
}

// recompute checks a plan whose types exist, and sees that its cost has not overflowed.
func recompute(p *vrp.Problem, plan vrp.Plan) vrp.Report {
	report := vrp.Check(p, plan)
	cost := int64(report.Prices)
	for k, r := range report.Routes {
		v := p.Vehicles[plan.Routes[k].Vehicle]
		cost = add(cost, routeCost(v, int64(r.Distance), int64(r.Driving), int64(r.Duration()))+int64(v.FixedCost))
	}
	return report
}

// routeCost returns what a type pays for a route or a part of one, without its fixed cost.
func routeCost(v vrp.VehicleType, distance, driving, duration int64) int64 {
	return add(add(mul(int64(v.CostPerDistance), distance), mul(int64(v.CostPerDriving), driving)), mul(int64(v.CostPerDuration), duration))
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
