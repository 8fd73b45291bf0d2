package price

import (
	"cmp"
	"math"

	"milkrun/solver/internal/highs"
)

func (w *worker) mipSize() int {
	if w.forced.noMIP {
		return 0
	}
	return tune.mipSize
}

// finishByMIP hands a small pool to HiGHS as a set-partitioning problem, and reports whether that closed the node.
func (w *worker) finishByMIP() (bool, error) {
	if w.pool == nil || w.pool.size() > w.mipSize() {
		return false, nil
	}
	return w.solveMIP(tune.mipNodes)
}

// solveMIP searches the pool for a better plan, and reports whether it did so completely within the node limit.
func (w *worker) solveMIP(nodes int) (bool, error) {
	mip, err := highs.New()
	if err != nil {
		return false, err
	}
	defer mip.Close()
	var batch highs.Batch
	for _, r := range w.master.rows {
		batch.Row(r.lower, r.upper)
	}
	mip.AddRows(&batch)
	routes, all := make([]*route, w.pool.size()), make([]int32, w.pool.size())
	for k := range routes {
		routes[k], all[k] = w.newRoute(int(w.pool.vehicle[k]), w.pool.stopsAt(k)), int32(k)
		batch.Column(float64(routes[k].cost), 0, 1)
		write(&batch, routes[k], w.master.rows, w.Customers())
	}
	mip.AddColumns(&batch)
	mip.SetInteger(all)
	mip.SetFloat("objective_bound", float64(w.cutoff())-0.5)
	mip.SetInt("mip_max_nodes", nodes)
	mip.SetFloat("mip_heuristic_effort", 0)
	for _, heuristic := range []string{"feasibility_jump", "rins", "rens", "root_reduced_cost"} {
		mip.SetBool("mip_heuristic_run_"+heuristic, false)
	}
	mip.SetBool("mip_detect_symmetry", false)
	offer := func(values []float64, _ float64) {
		var x solution
		for k, v := range values {
			if v > 0.5 {
				x.routes, x.values = append(x.routes, routes[k]), append(x.values, v)
			}
		}
		w.offer(x)
	}
	status, err := mip.SolveMIP(w.ctx, highs.Hooks{Improved: offer})
	w.log("mip %v", status)
	if err != nil || w.ctx.Err() != nil {
		return false, cmp.Or(w.ctx.Err(), err)
	}
	if bound, _, solved := mip.MIPResult(); status == highs.Optimal && solved {
		offer(mip.Solution().Value, 0)
		// HiGHS's optimum counts only if the checker has accepted a plan as cheap.
		return math.Max(bound, mip.Objective()) > float64(w.cutoff())-0.5, nil
	}
	return status == highs.Infeasible || status == highs.Cutoff, nil
}
