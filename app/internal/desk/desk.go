package desk

import (
	"context"

	"milkrun/app/internal/document"
	"milkrun/app/internal/loop"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

// Prefs are the settings that last from one run to the next.
type Prefs interface {
	Bool(key string) bool
	BoolWithFallback(key string, fallback bool) bool
	SetBool(key string, value bool)
	Int(key string) int
	SetInt(key string, value int)
	String(key string) string
	SetString(key, value string)
	StringList(key string) []string
	SetStringList(key string, value []string)
}

// Prompter puts questions to the user. Each method returns at once, and the answer comes later.
type Prompter interface {
	Ask(title, text string, actions ...prompt.Action) prompt.Question
	ShowError(title string, err error)
	ChooseOpen(title string, extensions []string, chosen func(path string))
	ChooseSave(title, name string, extensions []string, chosen func(path string))
	// Launch opens a file or a folder in the program that the system has for it.
	Launch(path string)
	// WithProgress does work on another goroutine, under a dialog with Cancel that counts things, or percent if they have no
	// name. It then runs what the work returns.
	WithProgress(title, things string, work func(context.Context, func(done, total int)) (finish func()))
	// Settle takes in the text being typed, and reports whether it was acceptable.
	Settle() bool
}

// Gesture is a widget in which something can be dragged.
type Gesture interface {
	Dragging() bool
	// CancelDrag gives up the drag, and reports whether there was one.
	CancelDrag() bool
}

// Events tell whatever shows the desk what has happened.
type Events struct {
	// Change follows any change of state. Tick follows one of the figures that move by themselves, such as a clock.
	Change, Tick loop.Event
	// LetGo comes before stops get other indices, and Renumber after. Leave comes before another document replaces this
	// one, and Replace after.
	LetGo, Renumber, Leave, Replace loop.Event
	// Tiles says that street tiles have arrived or their server has changed, and Menus that Commands.Menus has.
	Tiles, Menus loop.Event
	Quit         loop.Event
	// Table is the path of a file that was opened and needs importing.
	Table loop.Signal[string]

	// These ask for something to be brought into view: a stop's row or marker, a route's card or trip, everything, the
	// stops left out, or a place. FocusMap asks for the keyboard to go to the map.
	ShowRow, ShowMarker, ShowCard, ShowTrip loop.Signal[int]
	ShowAll, ShowLeftOut, FocusMap          loop.Event
	ShowPlace                               loop.Signal[scenario.Place]
}

// Desk is the state of one window.
type Desk struct {
	Post   loop.Post
	Prefs  Prefs
	Prompt Prompter
	On     Events

	// Now describes the document, and Preview, if it is not nil, what dropping the dragged stop would make of it.
	Now, Preview *Facts

	Notices   *Notices
	File      *File
	Selection *Selection
	Stops     *Stops
	Plan      *Plan
	Search    *Search
	Review    *Review
	View      *View
	Maps      *Maps
	Extract   *Extract
	Export    *Export
	Commands  *Commands

	doc *document.Document
	// gesture is where the last drag began, and onPlan says that it holds a position in the plan.
	gesture Gesture
	onPlan  bool
}

// New returns a desk with a blank scenario. Copies of unsaved work go to the recovery folder.
func New(post loop.Post, prefs Prefs, prompter Prompter, recoveryDir string) *Desk {
	d := &Desk{Post: post, Prefs: prefs, Prompt: prompter, doc: document.New(fresh(scenario.New())), Notices: &Notices{post: post}}
	d.Now, d.File, d.View = Gather(d.doc.Scenario()), newFile(d, recoveryDir), newView(d)
	d.Selection, d.Stops, d.Plan, d.Search = &Selection{d: d}, &Stops{d}, &Plan{d: d}, &Search{d: d}
	d.Review, d.Maps, d.Export = &Review{d: d, cancel: func() {}}, &Maps{d: d}, &Export{d}
	d.Extract = &Extract{d: d}
	d.Commands = newCommands(d)
	return d
}

// fresh gives new work the window's defaults.
func fresh(s *scenario.Scenario) *scenario.Scenario {
	s.Rules.LeaveWhenBest = true
	return s
}

// Close ends any search. Work that the user did not choose to drop, as when the system ends the program, is kept for
// recovery.
func (d *Desk) Close() error {
	d.Search.next.Cancel()
	d.Search.Abandon()
	d.Search.Wait()
	return d.File.close()
}

// Current returns the scenario, which must not be modified. It may be handed to a goroutine.
func (d *Desk) Current() *scenario.Scenario { return d.doc.Scenario() }

// Replace shows another document. The path is the file that it came from; with none, it counts as unsaved work.
func (d *Desk) Replace(s *scenario.Scenario, path string) {
	d.letGo()
	d.On.Leave.Send()
	d.Search.Abandon()
	d.Notices.drop(func(n *Notice) bool { return !n.lasting })
	if s.Title == "" && path != "" {
		s = s.Clone()
		s.Title = stem(path)
	}
	d.doc, d.Now = document.New(s), Gather(s)
	*d.Selection, d.Search.Proof, d.View.Tool = Selection{d: d}, Proof{}, ToolSelect
	if d.Now.Empty() {
		d.View.Tool = ToolAdd
	}
	d.File.begin(path)
	d.Review.update()
	d.On.Replace.Send()
	d.On.Change.Send()
	d.Search.soon()
	d.Review.announce()
	d.Maps.offerTiles()
	d.Maps.roadsFailed = false
	d.Extract.replaced()
}

// Edit makes a change that can be undone, and shows it. If the change fails, nothing has changed.
func (d *Desk) Edit(label string, change func(*scenario.Scenario) error) error {
	before := d.Current().Result
	if err := d.doc.Edit(label, change); err != nil {
		return err
	}
	d.edited(before)
	return nil
}

// Apply is Edit for commands that have no field to show a refusal in. It reports whether the change was made.
func (d *Desk) Apply(label string, change func(*scenario.Scenario) error) bool {
	err := d.Edit(label, change)
	if err != nil {
		d.Notices.Tell(words.Sentence(err.Error()))
	}
	return err == nil
}

// Set is Edit for a change that cannot fail.
func (d *Desk) Set(label string, change func(*scenario.Scenario)) {
	d.Apply(label, func(s *scenario.Scenario) error { change(s); return nil })
}

// UndoLabel names the edit that would be taken back, or is empty.
func (d *Desk) UndoLabel() string { return d.doc.UndoLabel() }

func (d *Desk) travel(step func() bool) {
	d.letGo()
	if before := d.Current().Result; step() {
		d.edited(before)
	}
}

// edited shows a change by the user. If that set the result, a running search must not overwrite it.
func (d *Desk) edited(before *scenario.Result) {
	if d.Current().Result != before {
		d.Search.Abandon()
	}
	d.Notices.drop(func(n *Notice) bool { return n.aboutEdit })
	d.changed()
}

// changed brings the desk's own state up to date with the document.
func (d *Desk) changed() {
	if before := d.Now; d.Current() != before.source {
		d.Extract.settle()
		f := Gather(d.Current())
		if f.renumbers(before) {
			d.letGo()
		} else if d.onPlan {
			d.cancelDrag()
		}
		d.Now = f
		d.Review.update()
		d.Selection.follow(before)
		if f.Globe != before.Globe {
			d.Maps.offerTiles()
		}
		if !d.View.CanUse(d.View.Tool) {
			d.View.Tool = ToolSelect
		}
		d.Search.follow(before)
		d.File.copies.soon()
		d.Maps.followRoads()
	}
	d.On.Change.Send()
}

// letGo gives up whatever holds a stop by its index: a drag, an open editor, the hover card. Doing so redraws, so it
// must come before Now changes.
func (d *Desk) letGo() {
	d.cancelDrag()
	d.On.LetGo.Send()
}

// Grab notes that a drag begins, and ends any other. One that is on the plan ends with any change of the document.
func (d *Desk) Grab(g Gesture, onPlan bool) {
	d.cancelDrag()
	d.gesture, d.onPlan = g, onPlan
}

// Dragging reports whether a drag that would edit is under way.
func (d *Desk) Dragging() bool { return d.gesture != nil && d.gesture.Dragging() }

func (d *Desk) cancelDrag() bool { return d.gesture != nil && d.gesture.CancelDrag() }

// Ready reports whether the document can be solved, and says why if it cannot.
func (d *Desk) Ready() bool {
	if d.Now.Flaw != nil {
		d.Prompt.ShowError("Not ready to solve", d.Now.Flaw)
	}
	return d.Now.Flaw == nil
}

// escape backs out of one thing: a drag, a search, the proof, the selection, the chosen route or the tool.
func (d *Desk) escape() {
	switch chosen := d.Selection; {
	case d.cancelDrag():
	case d.Search.Running != nil:
		d.Search.Stop()
	case d.Search.Proof.At > 0:
		d.Search.LeaveProof()
	case len(chosen.Stops)+len(chosen.Highlighted) > 0 && d.View.Tool == ToolSelect:
		chosen.Set(nil)
	case chosen.Route > 0:
		chosen.ChooseRoute(0)
	default:
		d.View.Use(ToolSelect)
	}
}
