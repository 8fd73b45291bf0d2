package price

import (
	"cmp"
	"errors"

	"milkrun/solver/internal/highs"
)

// solveMIP hands the pool to HiGHS as a set-partitioning MIP, which closes the node. It is the last resort when
// rounding errors keep a bound just short of the cutoff. Otherwise our own tree solves that MIP: it measures twice as
// fast, since it goes on cutting and fixing, and its bounds do not rest on tolerances.
func (w *worker) solveMIP() error {
	mip, err := highs.New()
	if err != nil {
		return err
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
	mip.SetString("presolve", "off") // It is known to lose optima.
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
	if err = cmp.Or(w.ctx.Err(), err); err != nil {
		return err
	}
	if status == highs.Optimal && len(routes) > 0 {
		offer(mip.Solution().Value, 0)
		// HiGHS's optimum counts only if the checker has accepted a plan as cheap.
		if mip.Objective() > float64(w.cutoff())-0.5 {
			return nil
		}
	} else if status == highs.Infeasible || status == highs.Cutoff {
		return nil
	}
	return errors.New("branch-cut-and-price cannot close a subproblem at this precision")
}
