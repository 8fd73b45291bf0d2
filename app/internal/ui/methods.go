package ui

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

// method returns the chosen method, or Auto for one that does not exist.
func (f *facts) method() solver.MethodInfo {
	if info, ok := f.Options.Method.Info(); ok {
		return info
	}
	info, _ := solver.Auto.Info()
	return info
}

// unfit says why a method cannot take the scenario, or is empty. It may read every distance.
func (f *facts) unfit(m solver.Method) string {
	if f.compiled == nil {
		return ""
	}
	err := m.Fits(f.compiled.Problem)
	if err == nil {
		return ""
	}
	reason, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), string(m)+" "), ";")
	return sentence(reason) + "."
}

func (w *window) setOptions(label string, change func(*scenario.Options)) {
	w.apply(label, func(s *scenario.Scenario) error { change(&s.Options); return nil })
}

// methodTile is one method of the picker.
type methodTile struct {
	*tile
	title, summary *label
}

func (t methodTile) refuse(reason string) {
	t.title.set(t.title.Text, theme.ColorNameDisabled)
	t.summary.set(reason, theme.ColorNameDisabled)
	t.Disable()
}

// showMethods lists the methods with a sentence on each, and greys out those that do not fit, with the reason.
func (w *window) showMethods() {
	var menu *modal
	f, list, tiles := w.now, column(0), map[solver.Method]methodTile{}
	for _, info := range solver.Methods() {
		t := methodTile{title: newHeading(info.Title), summary: newNote(info.Summary)}
		name := newLabel(string(info.Method)).small().muted()
		t.tile = newTile(inset(10, 5, column(0, row(8, t.title, spring(), name), t.summary)), func() {
			menu.close()
			if info.Method != f.method().Method {
				w.setOptions("Change method", func(o *scenario.Options) { o.Method = info.Method })
			}
		})
		t.bare, t.active = true, info.Method == f.method().Method
		tiles[info.Method] = t
		list.Add(t.tile)
	}
	scroll := container.NewVScroll(list)
	scroll.SetMinSize(fyne.NewSize(0, min(list.MinSize().Height, w.win.Canvas().Size().Height-90)))
	menu = w.showDropDown(w.toolbar.method, scroll, 610)
	w.win.Canvas().Focus(tiles[f.method().Method].tile)
	go func() { // the test for symmetry takes a while with thousands of stops
		for _, info := range solver.Methods() {
			if reason := f.unfit(info.Method); reason != "" {
				w.post(func() { tiles[info.Method].refuse(reason) })
			}
		}
	}()
}

// parseSeconds reads a time limit such as "30", "30 s" or "5 min". Blank is none.
func parseSeconds(text string) (float64, error) {
	text = strings.NewReplacer(" ", "", ",", ".", "min", "m", "sec", "s").Replace(strings.ToLower(text))
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(cmp.Or(text, "0s"))
	if err != nil || limit < 0 {
		return 0, errors.New("type a time such as 30 s or 5 min, or leave it blank for no limit")
	}
	return limit.Seconds(), nil
}

// wholeField returns a field for a whole number, which is blank for zero.
func wholeField(hint string, value uint64, bits int, set func(uint64)) *field {
	f := newValueField(hint, func(text string) error {
		n, err := strconv.ParseUint(cmp.Or(strings.TrimSpace(text), "0"), 10, bits)
		switch {
		case errors.Is(err, strconv.ErrRange):
			return errors.New("that is too large")
		case err != nil:
			return errors.New("type a whole number, or leave it blank")
		}
		set(n)
		return nil
	})
	if value > 0 {
		f.reset(strconv.FormatUint(value, 10))
	}
	return f
}

func (w *window) showMethodOptions() {
	now := w.current().Options
	limit := newValueField("none: until the proof, or Stop", func(text string) error {
		seconds, err := parseSeconds(text)
		if err == nil {
			w.setOptions("Change time limit", func(o *scenario.Options) { o.TimeLimit = seconds })
		}
		return err
	})
	if now.TimeLimit > 0 {
		limit.reset(strconv.FormatFloat(now.TimeLimit, 'f', -1, 64) + " s")
	}
	cores := wholeField("all", uint64(now.Threads), 10, func(n uint64) {
		w.setOptions("Change cores", func(o *scenario.Options) { o.Threads = int(n) })
	})
	seed := wholeField("0", now.Seed, 64, func(n uint64) {
		w.setOptions("Change seed", func(o *scenario.Options) { o.Seed = n })
	})
	model := newPicker([]bool{false, true}, []string{"With every aid", "Exactly as in the textbook"}, now.Textbook, func(on bool) {
		w.setOptions("Change model", func(o *scenario.Options) { o.Textbook = on })
	})
	family := newPicker(
		[]solver.CutFamily{"", solver.FractionalCuts, solver.WeakCuts},
		[]string{"Rounded: demand over capacity, rounded up", "Fractional: demand over capacity", "Weak: by exact bin packing"},
		now.CapacityCuts, func(c solver.CutFamily) {
			w.setOptions("Change capacity cuts", func(o *scenario.Options) { o.CapacityCuts = c })
		})
	separation := newPicker(
		[]solver.Separation{solver.SeparationMixed, solver.SeparationHeuristic, solver.SeparationExact, solver.SeparationExactSingle, solver.SeparationExactAlpha},
		[]string{"The fastest mix", "Heuristic", "Exact, keeping every violated set", "Exact, one cut a call", "Exact, one model for each α"},
		now.Separation, func(s solver.Separation) {
			w.setOptions("Change separation", func(o *scenario.Options) { o.Separation = s })
		})
	w.showForm("Method options", column(10,
		explained("Time limit", limit, "The search then ends with its best plan and its gap."),
		explained("Cores", cores, "The most processor cores to use."),
		explained("Seed", seed, "Another seed sends the search for plans another way."),
		explained("Model", model, "The textbook model gets no starting plan and no added cuts."),
		newHeading("For the method Capacity cuts"),
		explained("Family", family, "How many vehicles a group of stops is said to need."),
		explained("Separation", separation, "How groups with too few vehicles are found."),
	), limit, cores, seed)
}
