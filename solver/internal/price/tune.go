package price

import (
	"fmt"
	"os"
	"strconv"
)

func ef(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}
func ei(name string, v int) int { return int(ef(name, float64(v))) }

var tune = struct {
	crowd, dualEdge, primalEdge, perturb, afterColumns, columns, cutsPerStop, capacityCuts, dropOld, warmEffort, strikes, maxNG, mipSize, mipNodes, finalists, poolFinalists, setCandidates, edgeCandidates, strongIterations, trialEffort, ng, verbose int
	near, keep, skip, maxWeight, minWeight, violation, starts, sizeBias, limitBias, capacityViolation, cuts, poolCuts, retry, shrink, enumBase, enumShare, warmGain, tailing, poolTailing, largerAt, soft, hard, byStop, lengthPower, hopeless float64
	iterations, solves int
	calls [3]int
	priced [3]int64
	elim, enum int64
}{
	crowd: ei("crowd", 20), dualEdge: ei("dualEdge", 1), primalEdge: ei("primalEdge", -1), perturb: ei("perturb", 0), afterColumns: ei("afterColumns", 4),
	columns: ei("columns", 150), cutsPerStop: ei("cutsPerStop", 8), capacityCuts: ei("capacityCuts", 40), dropOld: ei("dropOld", 0), warmEffort: ei("warmEffort", 1),
	strikes: ei("strikes", 3), maxNG: ei("maxNG", 16), mipSize: ei("mipSize", 0), mipNodes: ei("mipNodes", 200), finalists: ei("finalists", 3), poolFinalists: ei("poolFinalists", 2),
	setCandidates: ei("setCandidates", 8), edgeCandidates: ei("edgeCandidates", 12), strongIterations: ei("strongIterations", 100), trialEffort: ei("trialEffort", 1), ng: ei("ng", 7), verbose: ei("verbose", 0),
	near: ef("near", 0.1), keep: ef("keep", 3), skip: ef("skip", 0.7), maxWeight: ef("maxWeight", 0.9), minWeight: ef("minWeight", 0.1), violation: ef("violation", 0.02), starts: ef("starts", 2),
	sizeBias: ef("sizeBias", 0.1), limitBias: ef("limitBias", 0.2), capacityViolation: ef("capacityViolation", 0.04), cuts: ef("cuts", 1), poolCuts: ef("poolCuts", 1),
	retry: ef("retry", 0.8), shrink: ef("shrink", 0.85), enumBase: ef("enumBase", 15), enumShare: ef("enumShare", 0.25), warmGain: ef("warmGain", 0.0005),
	tailing: ef("tailing", 0.025), poolTailing: ef("poolTailing", 0.04), largerAt: ef("largerAt", 0.15), soft: ef("soft", 500), hard: ef("hard", 2000), byStop: ef("byStop", 3),
	lengthPower: ef("lengthPower", 0.5), hopeless: ef("hopeless", 0.7),
}

func (w *worker) log(format string, args ...any) {
	if tune.verbose > 0 {
		size := 0
		if w.pool != nil {
			size = w.pool.size()
		} else if len(w.nets) > 0 {
			size = -w.nets[0].arcs()
		}
		fmt.Printf("d%d obj %.2f ub %d rows %d cols %d r1c %d words %d size %d price %.1f/%.1f/%.1f lp %.1f | solves %d work %d lpwork %d | %s\n", w.current.depth, w.master.objective/w.scale, w.cutoff(), len(w.master.rows), len(w.master.columns), len(w.duals.cuts), w.pricer.words, size,
			float64(w.pricingWork[0])/1e6, float64(w.pricingWork[1])/1e6, float64(w.pricingWork[2])/1e6, float64(w.lpWork)/1e6, tune.solves, w.work/1e6, w.master.work/1e6, fmt.Sprintf(format, args...))
	}
}
