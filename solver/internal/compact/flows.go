package compact

import (
	"sync"
	"time"

	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// flowsOf returns the values that a model's continuous variables take for a plan, in the problem's units. The
// tightened models show the flows that their own variables stand for.
func flowsOf(in *model.Instance, name string, plan vrp.Plan) *model.Flows {
	flows := &model.Flows{Kind: model.OneCommodity}
	switch {
	case name == "dl":
		flows = &model.Flows{Kind: model.LoadLabels, Labels: make([]float64, in.N)}
	case name == "mtz" && in.Timed:
		flows = &model.Flows{Kind: model.TimeLabels, Labels: make([]float64, in.N)}
	case recipes[name].undirected:
		flows.Kind = model.TwoCommodity
	}
	for r, report := range vrp.Check(in.Problem, plan).Routes {
		route := plan.Routes[r]
		q, delivered := float64(in.Problem.Vehicles[route.Vehicle].Capacity), 0.0
		if q == 0 {
			q = float64(report.Load)
		}
		first := len(flows.Arcs)
		legs(route, func(i, j int) {
			switch delivered += float64(in.Demand[i]); flows.Kind {
			case model.OneCommodity:
				flows.Arcs = append(flows.Arcs, model.Flow{From: i, To: j, Value: q - delivered})
			case model.TwoCommodity:
				flows.Arcs = append(flows.Arcs, model.Flow{From: i, To: j, Value: (q - delivered) / 2}, model.Flow{From: j, To: i, Value: delivered / 2})
			case model.LoadLabels:
				flows.Labels[i] = delivered
			case model.TimeLabels:
				flows.Labels[vrp.Depot] = float64(report.Leave)
			}
		})
		if flows.Kind == model.TwoCommodity && len(route.Stops) == 1 { // Both legs are one edge.
			edge := flows.Arcs[first:]
			edge[0].Value, edge[1].Value = edge[0].Value+edge[3].Value, edge[1].Value+edge[2].Value
			flows.Arcs = flows.Arcs[:first+2]
		}
		for at := 0; flows.Kind == model.TimeLabels && at < len(report.Visits); at++ {
			flows.Labels[report.Visits[at].Stop] = float64(report.Visits[at].Start)
		}
	}
	return flows
}

// keepFlowsShown posts the flows of the board's best plan, whoever finds it, until the returned function is called.
// It has a goroutine of its own because HiGHS can go for seconds without calling back.
func keepFlowsShown(in *model.Instance, board *model.Board, name string) (stop func()) {
	var shown *vrp.Plan
	show := func() {
		for plan := board.State().Plan; plan != shown; plan = board.State().Plan {
			shown = plan
			board.ShowFlows(flowsOf(in, name, *plan))
		}
	}
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		tick := time.NewTicker(20 * time.Millisecond)
		defer tick.Stop()
		for {
			show()
			select {
			case <-done:
				show()
				return
			case <-tick.C:
			}
		}
	})
	return func() {
		close(done)
		watcher.Wait()
	}
}
