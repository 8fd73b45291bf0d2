package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/files"
)

// startPanel fills the results panel of an empty scenario with ways to begin. The map stays free to be clicked.
type startPanel struct {
	box   *fyne.Container
	first *button
}

func newStartPanel(w *window) *startPanel {
	open := newTool("Open a spreadsheet or file…", theme.FolderOpenIcon(), "", w.chooseFile).styled(lookPlain)
	box := column(7,
		newHeading("Welcome to Milkrun").points(sizeTitle),
		newNote("Click stops onto the map, or start from your own data."),
		open,
		newTool("Start on a street map", iconLayers, "", w.newOnStreetMap).styled(lookPlain),
		inset(0, 3, column(0)),
		newHeading("Or try a sample"),
	)
	for i, sample := range files.Samples() {
		box.Add(newTile(inset(10, 7, column(1, newHeading(sample.Title).tinted(theme.ColorNamePrimary).clipped(), newNote(sample.Description))),
			func() { w.openSample(i) }))
	}
	return &startPanel{box, open}
}

// openSample shows a sample, which is no work of the user's until it is edited.
func (w *window) openSample(i int) {
	w.confirmDiscard(func() {
		w.replace(files.Samples()[i], "")
		w.doc.MarkSaved()
		w.unsaved = false
		w.refresh()
	})
}
