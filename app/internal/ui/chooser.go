package ui

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// chooser asks for a path and touches no file. Fyne's own save dialog empties the file before it reports the choice.
type chooser struct {
	w       *window
	saving  bool
	exts    []string
	chosen  func(path string)
	dialog  *modal
	folder  string
	entries []fs.DirEntry
	showAll bool
	where   *label
	list    *grid
	picked  int
	name    *field
}

// chooseOpen asks for an existing file. It lists those with one of the extensions, such as ".csv", or all if there are none.
func (w *window) chooseOpen(title string, exts []string, chosen func(path string)) {
	(&chooser{w: w, exts: exts, chosen: chosen}).show(title, "Open", "")
}

// chooseSave asks where to write a file, and confirms before naming one that exists. A name with none of the
// extensions gets the suggested name's, or else the first.
func (w *window) chooseSave(title, name string, exts []string, chosen func(path string)) {
	c := &chooser{w: w, saving: true, exts: slices.Clone(exts), chosen: chosen}
	if i := slices.Index(c.exts, filepath.Ext(name)); i > 0 {
		c.exts[0], c.exts[i] = c.exts[i], c.exts[0]
	}
	c.show(title, "Save", c.withExtension(name))
}

func (c *chooser) show(title, verb, name string) {
	c.where, c.name, c.list = newLabel("").clipped(), newField(name), newGrid(c.cell)
	c.name.PlaceHolder = "Type a name or a path"
	c.name.OnChanged = func(string) { c.name.problem.say("") }
	c.name.onKey = func(ev *fyne.KeyEvent) bool {
		if ev.Name != fyne.KeyDown && ev.Name != fyne.KeyUp {
			return false
		}
		focus(c.list.body)
		c.list.body.choose(max(c.picked, 0), 0, 0)
		return true
	}
	c.list.selected = func(row int) bool { return row == c.picked }
	c.list.onSelect = func(_, row int, _ bool) { c.pick(row) }
	c.list.onActivate = func(row int) { c.accept(c.entries[row].Name()) }
	c.list.dot = func(row int) color.Color {
		if c.isFolder(c.entries[row]) {
			return shade(theme.ColorNameWarning)
		}
		return nil
	}
	up := newTool("", theme.MoveUpIcon(), "", func() { c.enter(filepath.Dir(c.folder)) })
	all := newCheck("All files", func(on bool) { c.showAll = on; c.enter(c.folder) })
	browser := container.NewBorder(nil, nil, c.places(), nil, column(6, row(6, up, stretch(c.where), all), stretch(c.list)))
	content := column(8, stretch(browser), formRow("Name", 40, c.name))
	if len(c.exts) > 1 {
		content.Add(row(8, sized(40, 1, column(0)), stretch(newNote("File types: "+strings.Join(c.exts, "  ")))))
	}
	c.dialog = c.w.showModal(title, content, fyne.NewSize(720, 500),
		action{label: "Cancel"}, action{label: verb, primary: true, stay: true, do: c.confirm})
	start, _ := os.Getwd()
	if !c.enter(c.w.prefs.StringWithFallback(prefFolder, start)) && !c.enter(start) {
		c.enter(string(filepath.Separator))
	}
	c.w.win.Canvas().Focus(c.name)
	c.name.selectAll()
}

func (c *chooser) places() fyne.CanvasObject {
	box := column(2)
	add := func(name, path string) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			place := newTile(inset(10, 5, newLabel(name)), func() { c.enter(path) })
			place.bare = true
			box.Add(place)
		}
	}
	if home, err := os.UserHomeDir(); err == nil {
		add("Home", home)
		for _, name := range []string{"Desktop", "Documents", "Downloads"} {
			add(name, filepath.Join(home, name))
		}
	}
	if here, err := os.Getwd(); err == nil {
		add("Working folder", here)
	}
	add("Computer", string(filepath.Separator))
	return sized(130, 0, box)
}

func (c *chooser) isFolder(e fs.DirEntry) bool {
	if e.Type()&fs.ModeSymlink == 0 {
		return e.IsDir()
	}
	info, err := os.Stat(filepath.Join(c.folder, e.Name()))
	return err == nil && info.IsDir()
}

func (c *chooser) wanted(name string) bool {
	return len(c.exts) == 0 || slices.Contains(c.exts, strings.ToLower(filepath.Ext(name)))
}

func (c *chooser) withExtension(name string) string {
	if name == "" || c.wanted(name) {
		return name
	}
	return name + c.exts[0]
}

// enter lists a folder, or says why it cannot.
func (c *chooser) enter(folder string) bool {
	entries, err := os.ReadDir(folder)
	if err != nil {
		c.name.problem.say(sentence(err.Error()))
		return false
	}
	c.folder, c.picked = folder, -1
	var folders, files []fs.DirEntry
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(strings.ToLower(a.Name()), strings.ToLower(b.Name())) })
	for _, e := range entries {
		switch {
		case !c.showAll && strings.HasPrefix(e.Name(), "."):
		case c.isFolder(e):
			folders = append(folders, e)
		case c.showAll || c.wanted(e.Name()):
			files = append(files, e)
		}
	}
	c.entries = append(folders, files...)
	c.where.SetText(folder)
	c.name.problem.say("")
	c.list.reload([]gridColumn{{title: "Name", width: 200, grows: true}, {title: "Changed", width: 140}, {title: "Size", width: 80, numeric: true}}, len(c.entries))
	c.list.moveTo(0, 0)
	return true
}

func (c *chooser) cell(row, col int) string {
	e := c.entries[row]
	if c.isFolder(e) {
		return []string{e.Name() + string(filepath.Separator), "", ""}[col]
	}
	info, err := e.Info()
	switch {
	case col == 0:
		return e.Name()
	case err != nil:
		return ""
	case col == 1:
		return info.ModTime().Format("2 Jan 2006 15:04")
	case info.Size() < 1e6:
		return fmt.Sprintf("%d kB", (info.Size()+999)/1000)
	}
	return fmt.Sprintf("%.1f MB", float64(info.Size())/1e6)
}

func (c *chooser) pick(row int) {
	c.picked = row
	if !c.isFolder(c.entries[row]) {
		c.name.SetText(c.entries[row].Name())
	}
}

func (c *chooser) confirm() {
	if name := strings.TrimSpace(c.name.Text); name != "" {
		c.accept(name)
	} else if c.picked >= 0 {
		c.accept(c.entries[c.picked].Name())
	}
}

func (c *chooser) resolve(name string) string {
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(c.folder, name)
}

func (c *chooser) accept(name string) {
	path := c.resolve(name)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		if c.enter(path) && name == strings.TrimSpace(c.name.Text) {
			c.name.SetText("")
		}
		return
	}
	if c.saving {
		path = c.withExtension(path)
	}
	finish := func() {
		c.w.prefs.SetString(prefFolder, filepath.Dir(path))
		c.dialog.close()
		c.chosen(path)
	}
	_, err := os.Stat(path)
	_, folderErr := os.Stat(filepath.Dir(path))
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case err == nil && c.saving:
		c.w.ask("Replace "+filepath.Base(path)+"?", "A file of that name is already in "+filepath.Dir(path)+".",
			action{label: "Cancel"}, action{label: "Replace", primary: true, do: finish})
	case err == nil, missing && c.saving && folderErr == nil:
		finish()
	case missing && folderErr != nil:
		c.name.problem.say("There is no folder " + filepath.Dir(path) + ".")
	case missing:
		c.name.problem.say("There is no file " + path + ".")
	default:
		c.name.problem.say(sentence(err.Error()))
	}
}
