package desk

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"milkrun/app/internal/files"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

const (
	// PrefRecent is the preference that lists the files opened last.
	PrefRecent = "recent"
	mostRecent = 8
	// slowSearch is the number of seconds from which a result counts as work, though nothing was edited.
	slowSearch = 5
)

var (
	tableExtensions = append(files.TableExtensions(), ".txt", ".json")
	openExtensions  = slices.Concat([]string{files.Extension}, tableExtensions, []string{".vrp", ".tsp", ".atsp", ".vrpb", ".vrpspd", ".sol", ".tour", ".pbf"})
)

// File opens and saves the document, and sees that no work is lost.
type File struct {
	d *Desk
	// Path is the file that the document came from, and opening one that is being read.
	Path, opening string
	// Quitting says that the user has chosen to leave.
	Quitting bool
	// unsaved marks a document that is in no file although it has not been edited: an import, or a recovered copy.
	unsaved bool
	// asking is the question whether to save, while it is open.
	asking prompt.Question
	copies *autosaver
}

func newFile(d *Desk, recoveryDir string) *File {
	return &File{d: d, copies: &autosaver{d: d, store: files.NewAutosave(recoveryDir), pause: autosavePause}}
}

func (f *File) begin(path string) {
	f.copies.discard()
	f.Path = path
	f.markSaved(path != "" || f.d.Now.Empty())
	f.copies.soon()
}

func (f *File) markSaved(saved bool) {
	if f.unsaved = !saved; saved {
		f.d.doc.MarkSaved()
	} else {
		f.d.doc.MarkUnsaved()
	}
}

func (f *File) close() error {
	f.copies.timer.Cancel()
	if !f.Quitting && f.HoldsWork() {
		return f.copies.flush()
	}
	f.copies.discard()
	return nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// Name returns what the document is called.
func (f *File) Name() string {
	if f.Path != "" {
		return filepath.Base(f.Path)
	}
	return cmp.Or(words.OneLine(f.d.Current().Title), "Untitled")
}

// Stem suggests a file name without an extension.
func (f *File) Stem() string {
	if f.Path != "" {
		return stem(f.Path)
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?"<>|`, r) {
			return '-'
		}
		return r
	}, f.Name())
}

// Titled returns the scenario as it is shown, named after its file if it has no title.
func (f *File) Titled() *scenario.Scenario {
	s := f.d.Now.Scenario
	if s.Title == "" && f.Path != "" {
		s = s.Clone()
		s.Title = stem(f.Path)
	}
	return s
}

// HoldsWork reports whether closing would lose something. A quick result on an untouched file is had again at once.
func (f *File) HoldsWork() bool {
	doc, r := f.d.doc, f.d.Current().Result
	return doc.Modified() && (f.unsaved || doc.UndoLabel()+doc.RedoLabel() != "" || r != nil && r.Seconds >= slowSearch)
}

// ConfirmDiscard runs then at once, or once the user has saved or given up the unsaved work.
func (f *File) ConfirmDiscard(then func()) {
	f.d.Prompt.Settle()
	if !f.HoldsWork() {
		then()
		return
	}
	if f.asking != nil {
		f.asking.Close()
	}
	f.asking = f.d.Prompt.Ask("Save the changes to "+f.Name()+"?", "They will be lost unless you save them.",
		prompt.Action{Label: "Don't save", Do: then}, prompt.Action{Label: "Cancel"},
		prompt.Action{Label: "Save", Primary: true, Do: func() { f.save(then) }})
}

func (f *File) newOnPlane() { f.ConfirmDiscard(func() { f.d.Replace(fresh(scenario.New()), "") }) }

func (f *File) newOnStreetMap() {
	f.ConfirmDiscard(func() {
		f.d.Replace(fresh(scenario.NewOnGlobe()), "")
		f.d.Maps.AskTiles()
	})
}

// OpenSample shows a sample, which is no work of the user's until it is edited.
func (f *File) OpenSample(i int) {
	f.ConfirmDiscard(func() {
		f.d.Replace(files.Samples()[i], "")
		f.markSaved(true)
		f.d.On.Change.Send()
	})
}

// Open reads a file of any kind, off the UI thread. The document stays as it is if that fails.
func (f *File) Open(path string) {
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext == ".sol" || ext == ".tour" || files.IsVROOMSolution(path) {
		f.d.Plan.openBaseline(path)
		return
	}
	if osm.IsExtract(path) {
		f.d.Extract.Open(path)
		return
	}
	f.opening = path
	done := f.d.Notices.while("Opening " + filepath.Base(path) + "…")
	f.d.Post.Go(func() func() {
		s, err := files.Open(path)
		if err == nil {
			s.Layout() // a layout from a matrix takes a while the first time
		}
		return func() {
			if done(); f.opening == path {
				f.opening = ""
				f.opened(path, s, err)
			}
		}
	})
}

func (f *File) opened(path string, s *scenario.Scenario, err error) {
	switch {
	case errors.Is(err, files.ErrTable):
		f.remember(path)
		f.d.On.Table.Send(path)
	case err != nil:
		f.d.Prompt.Ask(filepath.Base(path)+" cannot be opened", err.Error(), prompt.Action{Label: "OK", Primary: true})
	default:
		asked := f.d.doc
		f.ConfirmDiscard(func() {
			if path == f.Path && !asked.Modified() { // it may just have been saved, so what was read is old
				if again, err := files.Open(path); err == nil {
					s = again
				}
			}
			f.d.Replace(s, path)
			f.remember(path)
		})
	}
}

func (f *File) remember(path string) {
	recent := slices.DeleteFunc(slices.Clone(f.d.Prefs.StringList(PrefRecent)), func(old string) bool { return old == path })
	f.d.Prefs.SetStringList(PrefRecent, append([]string{path}, recent[:min(len(recent), mostRecent-1)]...))
	f.d.On.Menus.Send()
}

// save writes the document to its own file, or asks for one, and on success runs then, which may be nil.
func (f *File) save(then func()) {
	if strings.EqualFold(filepath.Ext(f.Path), files.Extension) {
		f.saveTo(f.Path, then)
	} else {
		f.saveAs(then)
	}
}

func (f *File) saveAs(then func()) {
	f.d.Prompt.ChooseSave("Save the scenario", f.Stem()+files.Extension, []string{files.Extension}, func(path string) { f.saveTo(path, then) })
}

func (f *File) saveTo(path string, then func()) {
	if err := files.Save(path, f.d.Current()); err != nil {
		f.d.Prompt.Ask("The scenario was not saved", err.Error()+"\n\nYour work is still open, and any earlier file is whole.",
			prompt.Action{Label: "Cancel"}, prompt.Action{Label: "Save elsewhere…", Primary: true, Do: func() { f.saveAs(then) }})
		return
	}
	f.Path = path
	f.markSaved(true)
	f.copies.discard()
	f.remember(path)
	f.d.On.Change.Send()
	f.d.Notices.Tell("Saved " + filepath.Base(path) + ".")
	if then != nil {
		then()
	}
}

func (f *File) quit() {
	if !f.Quitting {
		f.ConfirmDiscard(func() {
			f.Quitting = true
			f.d.On.Quit.Send()
		})
	}
}
