package kit

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/prompt"
	"milkrun/app/internal/system"
	"milkrun/app/internal/words"
)

// PrefFolder is the preference that holds the folder chosen last.
const PrefFolder = "folder"

// anExtension matches a name that asks for a kind of file, unlike "St. Mary" or "plan v1.2".
var anExtension = regexp.MustCompile(`\.([a-z]{3,7}|[A-Z]{3,4})$`)

// chooser asks for a path and touches no file. Fyne's own save dialog empties the file before it reports the choice.
type chooser struct {
	h       *Host
	saving  bool
	exts    []string
	chosen  func(path string)
	dialog  *Modal
	folder  string
	entries []fs.DirEntry
	showAll bool
	where   *Label
	list    *Grid
	picked  int
	name    *Field
}

// ChooseOpen asks for an existing file. It lists those with one of the extensions, such as ".csv", or all if there are none.
func (h *Host) ChooseOpen(title string, exts []string, chosen func(path string)) {
	(&chooser{h: h, exts: exts, chosen: chosen}).show(title, "Open", "")
}

// ChooseSave asks where to write a file, and confirms before naming one that exists. A name with none of the
// extensions gets the suggested name's, or else the first.
func (h *Host) ChooseSave(title, name string, exts []string, chosen func(path string)) {
	c := &chooser{h: h, saving: true, exts: slices.Clone(exts), chosen: chosen}
	if i := slices.Index(c.exts, filepath.Ext(name)); i > 0 {
		c.exts[0], c.exts[i] = c.exts[i], c.exts[0]
	}
	c.show(title, "Save", c.withExtension(name))
}

func (c *chooser) show(title, verb, name string) {
	c.where, c.name, c.list = NewLabel("").Clipped(), NewField(name), NewGrid(c.cell)
	c.name.PlaceHolder = "Type a name or a path"
	c.name.OnChanged = func(string) { c.name.Problem.Say("") }
	c.name.OnKey = func(ev *fyne.KeyEvent) bool {
		if ev.Name != fyne.KeyDown && ev.Name != fyne.KeyUp {
			return false
		}
		Focus(c.list.Body)
		c.list.Body.Choose(max(c.picked, 0), 0, 0)
		return true
	}
	c.list.Selected = func(row int) bool { return row == c.picked }
	c.list.OnSelect = func(_, row int, _ bool) { c.pick(row) }
	c.list.OnActivate = func(row int) { c.accept(c.entries[row].Name()) }
	c.list.Dot = func(row int) color.Color {
		if c.isFolder(c.entries[row]) {
			return Shade(theme.ColorNameWarning)
		}
		return nil
	}
	up := NewTool("", theme.MoveUpIcon(), "", func() { c.enter(filepath.Dir(c.folder)) })
	all := NewCheck("All files", func(on bool) { c.showAll = on; c.enter(c.folder) })
	browser := container.NewBorder(nil, nil, c.places(), nil, Column(6, Row(6, up, Stretch(c.where), all), Stretch(c.list)))
	content := Column(8, Stretch(browser), FormRow("Name", 40, c.name))
	if len(c.exts) > 1 {
		content.Add(Row(8, Sized(40, 1, Column(0)), Stretch(NewNote("File types: "+strings.Join(c.exts, "  ")))))
	}
	c.dialog = c.h.ShowModal(title, content, fyne.NewSize(720, 500),
		prompt.Action{Label: "Cancel"}, prompt.Action{Label: verb, Primary: true, Stay: true, Do: c.confirm})
	start, _ := os.Getwd()
	if !c.enter(c.h.prefs.StringWithFallback(PrefFolder, start)) && !c.enter(start) {
		c.enter(string(filepath.Separator))
	}
	c.h.Canvas.Focus(c.name)
	c.name.SelectAll()
}

func (c *chooser) places() fyne.CanvasObject {
	box := Column(2)
	for _, folder := range system.Folders() {
		place := NewTile(Inset(10, 5, NewLabel(folder.Name)), func() { c.enter(folder.Path) })
		place.Bare = true
		box.Add(place)
	}
	return Sized(130, 0, container.NewVScroll(box))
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
		c.name.Problem.Say(words.Capital(err.Error()))
		return false
	}
	c.folder, c.picked = folder, -1
	var folders, files []fs.DirEntry
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(strings.ToLower(a.Name()), strings.ToLower(b.Name())) })
	for _, e := range entries {
		switch {
		case !c.showAll && system.Hidden(e):
		case c.isFolder(e):
			folders = append(folders, e)
		case c.showAll || c.wanted(e.Name()):
			files = append(files, e)
		}
	}
	c.entries = append(folders, files...)
	c.where.SetText(folder)
	c.name.Problem.Say("")
	c.list.Reload([]GridColumn{{Title: "Name", Width: 200, Grows: true}, {Title: "Changed", Width: 140}, {Title: "Size", Width: 80, Numeric: true}}, len(c.entries))
	c.list.MoveTo(0, 0)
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

// resolve reads a typed name. Windows copies a path in quotes, and has paths that lack only the drive or its root.
func (c *chooser) resolve(name string) string {
	if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' {
		name = name[1 : len(name)-1]
	}
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if volume := filepath.VolumeName(name); volume != "" || os.IsPathSeparator(name[0]) {
		return filepath.Clean(cmp.Or(volume, filepath.VolumeName(c.folder)) + string(filepath.Separator) + name[len(volume):])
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
	if c.saving && !c.wanted(path) && anExtension.MatchString(path) {
		c.name.Problem.Say("This cannot be saved as " + filepath.Ext(path) + ". The name may end in " + words.List(c.exts, "or") + ".")
		return
	}
	if c.saving {
		path = c.withExtension(path)
	}
	finish := func() {
		c.h.prefs.SetString(PrefFolder, filepath.Dir(path))
		c.dialog.Close()
		c.chosen(path)
	}
	_, err := os.Stat(path)
	_, folderErr := os.Stat(filepath.Dir(path))
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case err == nil && c.saving:
		c.h.Ask("Replace "+filepath.Base(path)+"?", "A file of that name is already in "+filepath.Dir(path)+".",
			prompt.Action{Label: "Cancel"}, prompt.Action{Label: "Replace", Primary: true, Do: finish})
	case err == nil, missing && c.saving && folderErr == nil:
		finish()
	case missing && folderErr != nil:
		c.name.Problem.Say("There is no folder " + filepath.Dir(path) + ".")
	case missing:
		c.name.Problem.Say("There is no file " + path + ".")
	default:
		c.name.Problem.Say(words.Capital(err.Error()))
	}
}
