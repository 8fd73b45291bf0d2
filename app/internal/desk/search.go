package desk

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"time"

	"milkrun/app/internal/document"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
	"milkrun/app/internal/worker"
	"milkrun/solver"
)

const (
	// explainFor is how long the child may look for fixes to an impossible problem.
	explainFor = 10 * time.Second
	// EditPause is the wait for more typing. While solving as the user edits, a search starts after it and, with no limit
	// set, ends after editLimit.
	EditPause, editLimit = 250 * time.Millisecond, 10 * time.Second
)

// purpose is why a search was started.
type purpose int

const (
	toSolve purpose = iota
	toDecide
	afterEdit
	toCheck
)

// Search solves the document in a child process.
type Search struct {
	d *Desk
	// Running is nil between searches.
	Running *Run
	Proof   Proof
	// next starts a search after an edit.
	next     loop.Timer
	noEngine bool
	// children counts the searches whose processes have not ended yet.
	children sync.WaitGroup
}

// Run is one search.
type Run struct {
	Began time.Time
	// Latest is the last report. The document gets its result only once that has a plan or a proof, so that the old
	// routes stay up meanwhile; Stored says that it has.
	Latest           worker.Update
	Stored, Stopping bool
	// Checking says how far the check of a proof has come, and is empty in any other search.
	Checking string

	purpose purpose
	// earlier is the result that the document had when the search began.
	earlier *scenario.Result
	stop    context.CancelFunc
	tick    loop.Timer
}

func (s *Search) possible() bool { return s.Running == nil && s.d.Now.HasWork() }

// Solve looks for the best plan and its proof.
func (s *Search) Solve() { s.start(toSolve) }

func (s *Search) solveWith(m solver.Method) {
	s.d.Set("Change method", func(s *scenario.Scenario) { s.Options.Method = m })
	s.Solve()
}

// decide answers "Can it be done?".
func (s *Search) decide() {
	if f := s.d.Now; f.Answered() && f.Plan != nil && f.Plan.Feasible() {
		s.d.Notices.Tell("Yes: the plan on the map keeps every rule.")
		return
	}
	s.start(toDecide)
}

func (s *Search) start(why purpose) {
	d, f := s.d, s.d.Now
	if !s.possible() || why == afterEdit && f.Flaw != nil || !d.Ready() {
		return
	}
	s.next.Cancel()
	request := worker.Request{Scenario: f.Scenario, Options: f.Options.Solver(), Explain: explainFor, Began: time.Now()}
	switch o := &request.Options; {
	case why == toDecide:
		o.Method, o.Feasibility, o.Textbook = solver.Auto, true, false
	case why == toCheck:
		o.Method, o.Textbook, request.Certify = solver.Auto, false, true
	case why == afterEdit && o.TimeLimit == 0:
		o.TimeLimit = editLimit
	}
	request.Options.ShowRelaxation = true
	if f.HasPlan() && !request.Options.Textbook {
		request.Start = f.Result.Plan
	}
	ctx, stop := context.WithCancel(context.Background())
	run := &Run{purpose: why, earlier: d.Current().Result, Began: request.Began, stop: stop, Latest: worker.Update{Result: &scenario.Result{}}}
	s.Running, s.Proof = run, Proof{Watching: d.View.Proof}
	updates := loop.Merge(d.Post, 120*time.Millisecond, func(batch []worker.Update) { s.progress(run, batch[len(batch)-1]) })
	s.children.Go(func() {
		defer stop()
		last, err := worker.Solve(ctx, request, updates.Send)
		d.Post(func() {
			if updates.Flush(); last.Certificate != nil && err == nil {
				s.verify(run, last)
			} else {
				s.finish(run, last, err)
			}
		})
	})
	s.dropNotices()
	s.tick(run)
	d.On.Change.Send()
}

// tick keeps the clock and the plot moving while the solver has nothing new to say.
func (s *Search) tick(run *Run) {
	run.tick.After(s.d.Post, min(max(time.Since(run.Began)/20, 250*time.Millisecond), time.Second), func() {
		s.d.On.Tick.Send()
		s.tick(run)
	})
}

func (s *Search) progress(run *Run, latest worker.Update) {
	if s.Running != run {
		return
	}
	run.Latest, s.Proof.Steps = latest, latest.Relaxations
	if r := latest.Result; r.Plan != nil || r.Status == solver.Infeasible {
		s.store(run, r)
	}
	s.d.changed()
}

// store puts a search's result in the document. Replacing a plan made by hand is a step that can be undone.
func (s *Search) store(run *Run, r *scenario.Result) {
	r = s.d.Now.steadied(document.Knowing(r, run.earlier, s.Running == nil))
	if old := s.d.Current().Result; !run.Stored && old != nil && old.Edited {
		_ = s.d.doc.Edit("Solve", func(s *scenario.Scenario) error { s.Result = r; return nil }) // the change cannot fail
	} else {
		s.d.doc.SetResult(r)
	}
	run.Stored = true
}

// tell shows a message that holds only until the next search or edit.
func (s *Search) tell(text string, actions ...prompt.Action) {
	s.d.Notices.add(&Notice{Text: text, Actions: actions, aboutSearch: true})
}

func (s *Search) dropNotices() { s.d.Notices.drop(func(n *Notice) bool { return n.aboutSearch }) }

func (s *Search) finish(run *Run, last worker.Update, err error) {
	if s.Running != run {
		return
	}
	run.tick.Cancel()
	s.Running, s.Proof = nil, Proof{Steps: last.Relaxations}
	r := last.Result
	switch {
	case r.Plan != nil || r.Status == solver.Infeasible || err == nil && !s.d.Now.HasPlan():
		s.store(run, r)
	case err == nil && run.purpose != afterEdit:
		s.tell("The search ended before it had a plan, so the earlier routes are kept.")
	}
	s.d.changed()
	switch {
	case err != nil:
		s.reportFailure(run, err)
	case run.purpose != toDecide:
	case r.Status == solver.Optimal:
		s.tell("Yes, it can be done, and this plan is also the best.")
	case r.Plan != nil:
		s.tell("Yes, it can be done: this plan keeps every rule. It may not be the best one.", prompt.Action{Label: "Find the best", Do: s.Solve})
	case r.Status != solver.Infeasible:
		s.tell("Not yet known: the search ended with neither a plan nor a proof that there is none.")
	}
}

func (s *Search) reportFailure(run *Run, err error) {
	ask, method := s.d.Prompt.Ask, s.d.Now.Method()
	instead := func(label string, m solver.Method) prompt.Action {
		return prompt.Action{Label: label, Primary: true, Do: func() { s.solveWith(m) }}
	}
	_, mendable := errors.AsType[*solver.InputError](err)
	switch text := words.Sentence(err.Error()); {
	case run.purpose == afterEdit:
		s.d.Notices.add(&Notice{Text: text, Warning: true, aboutSearch: true})
	case mendable && s.d.Now.Unfit(s.d.Now.Options.Method) != "":
		ask(method.Title+" does not fit this problem", s.d.Now.Unfit(method.Method)+" The automatic method handles every rule.",
			prompt.Action{Label: "Cancel"}, instead("Solve with Automatic", solver.Auto))
	case mendable:
		s.d.Prompt.ShowError("This cannot be solved as it is", err)
	case s.noEngine && method.Method != solver.Heuristic:
		ask("No proof without HiGHS", text, prompt.Action{Label: "OK"}, instead("Use Quick plan", solver.Heuristic))
	default:
		ask("The solver failed", text+"\n\nYour scenario is untouched, and the best plan found so far is kept.", prompt.Action{Label: "OK", Primary: true})
	}
}

// CheckEngine says how to get HiGHS if it is missing. The window works without it, but proves little.
func (s *Search) CheckEngine(version func() (string, error)) {
	s.d.Post.Go(func() func() {
		_, err := version()
		return func() {
			if s.noEngine = err != nil; s.noEngine {
				s.d.Notices.add(&Notice{
					Text: "HiGHS, the engine behind the proofs, is missing. You can still edit and get quick plans.", Warning: true, lasting: true,
					Actions: []prompt.Action{{Label: "How to get it", Stay: true, Do: func() { s.d.Prompt.ShowError("HiGHS is missing", err) }}},
				})
			}
		}
	})
}

// Stop ends the search and keeps its best plan and bound.
func (s *Search) Stop() {
	if run := s.Running; run != nil {
		run.Stopping = true
		run.stop()
		s.d.On.Change.Send()
	}
}

// Abandon ends the search and ignores whatever else it reports.
func (s *Search) Abandon() {
	if run := s.Running; run != nil {
		run.tick.Cancel()
		run.stop()
		s.Running, s.Proof = nil, Proof{}
	}
}

// Wait returns once no child process is left.
func (s *Search) Wait() { s.children.Wait() }

// follow drops a search that answers an older problem and, if asked to, starts another.
func (s *Search) follow(before *Facts) {
	if f := s.d.Now; f.Problem == before.Problem && reflect.DeepEqual(f.Locks, before.Locks) {
		return
	}
	if s.Running != nil && !s.d.View.SolveOnEdit {
		s.d.Notices.Tell("The search has stopped, because the problem changed.")
	}
	s.Abandon()
	s.Proof = Proof{}
	s.dropNotices()
	s.soon()
}

func (s *Search) soon() {
	s.next.After(s.d.Post, EditPause, func() {
		switch {
		case !s.d.View.SolveOnEdit || s.d.Now.Answered() && !s.d.Now.Carried():
		case s.d.Dragging():
			s.soon()
		default:
			s.start(afterEdit)
		}
	})
}
