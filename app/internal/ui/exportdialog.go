package ui

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/render"
)

// Keys of the preferences.
const (
	prefExportFormat = "exportFormat"
	prefExportWidth  = "exportWidth"
	prefExportHeight = "exportHeight"
)

const (
	previewWidth, previewHeight = 560, 380
	// leastSide is the smallest side, in pixels, at which a picture still has room for its title and its body.
	leastSide = 200
)

// pageSizes lists the usual sizes in pixels. The last stands for any other.
var (
	pageSizes     = []image.Point{{1920, 1200}, {1920, 1080}, {3840, 2160}, {3508, 2480}, {2480, 3508}, {1600, 1600}, {}}
	pageSizeNames = []string{"Standard", "Slide, 16:9", "Slide, 4K", "A4 across, for print", "A4 upright, for print", "Square", "Custom"}
)

// exportDialog sets up a picture beside a preview of it.
type exportDialog struct {
	w        *window
	scenario *scenario.Scenario
	export   scene.Export
	format   render.Format

	dialog               *modal
	title, width, height *field
	size                 *choice
	mapOnly              *fyne.Container
	preview              *canvas.Raster
	sheet, stage         *fyne.Container
}

func (w *window) showExport() {
	d := &exportDialog{w: w, scenario: w.titled(), export: w.mapExport(), format: render.PNG}
	if format, ok := scene.FormatOf("." + w.prefs.String(prefExportFormat)); ok {
		d.format = format
	}
	d.export.Page = scene.Page{Width: w.prefs.Int(prefExportWidth), Height: w.prefs.Int(prefExportHeight)}
	if d.export.Page.Check() != nil {
		d.export.Page = scene.Page{}
	}

	var screen render.Screen
	d.preview = canvas.NewRaster(func(width, height int) image.Image {
		pageWidth, _ := d.export.Page.Size()
		style := d.export.Page.Style()
		style.Scale *= float64(width) / float64(pageWidth)
		return screen.Draw(d.export.Figure(d.scenario), width, height, style)
	})
	frame := newCard(inset(1, 1, d.preview))
	frame.radius, frame.edge = 0, theme.ColorNameInputBorder
	d.sheet = sized(previewWidth, previewHeight, frame)
	d.stage = container.NewCenter(d.sheet)

	content := row(18, sized(290, previewHeight, d.form()), sized(previewWidth, previewHeight, d.stage))
	d.dialog = w.showModal("Export a picture", content, fyne.Size{},
		action{label: "Cancel"},
		action{label: "Copy", stay: true, do: func() { d.finish(func() { w.copyDrawing(d.export, d.scenario) }) }},
		action{label: "Save…", primary: true, stay: true, do: func() { d.finish(d.save) }})
	w.exporting, d.dialog.onClosed = d, func() { w.exporting = nil }
	d.refresh()
}

func (d *exportDialog) form() fyne.CanvasObject {
	const captionWidth = 52
	w, e := d.w, &d.export
	kinds, names := []scene.Kind{scene.MapKind}, []string{"The map"}
	if r := d.scenario.Result; r != nil && len(r.Trace) > 0 {
		kinds, names = append(kinds, scene.BoundsKind), append(names, "Best cost and lower bound")
	}
	if w.hasRoutes() && scene.HasTimes(d.scenario) {
		kinds, names = append(kinds, scene.ScheduleKind), append(names, "The schedule")
	}
	kind := newPicker(kinds, names, e.Kind, func(k scene.Kind) { e.Kind = k; d.refresh() })
	format := newPicker([]render.Format{render.PNG, render.SVG, render.PDF},
		[]string{"PNG, for slides and mail", "SVG, to edit further", "PDF, to print"}, d.format, func(f render.Format) { d.format = f })
	look := newPicker([]bool{false, true}, []string{"Light", "Dark"}, false, func(dark bool) { e.Page.Dark = dark; d.refresh() })

	d.title = newField(d.scenario.Title)
	d.title.PlaceHolder = scene.DefaultTitle
	d.title.OnChanged = func(text string) {
		d.scenario = d.scenario.Clone()
		d.scenario.Title = text
		d.preview.Refresh()
	}
	d.size = newChoice(pageSizeNames, func(name string) {
		if size := pageSizes[slices.Index(pageSizeNames, name)]; size.X > 0 {
			e.Page.Width, e.Page.Height = size.X, size.Y
			d.refresh()
		} else {
			focus(d.width)
		}
	})
	d.width, d.height = d.sideField(func(p *scene.Page) *int { return &p.Width }), d.sideField(func(p *scene.Page) *int { return &p.Height })
	pixels := row(6, stretch(d.width), newLabel("×").muted(), stretch(d.height), newLabel("pixels").muted())

	d.mapOnly = d.mapChoices()
	return column(6, formRow("Picture", captionWidth, kind), formRow("Title", captionWidth, d.title), formRow("Format", captionWidth, format),
		formRow("Size", captionWidth, d.size), formRow("", captionWidth, pixels), d.width.problem, d.height.problem,
		formRow("Look", captionWidth, look), d.mapOnly, spring(), d.otherExports())
}

// mapChoices returns tick boxes for the layers, leaving out those that would change nothing.
func (d *exportDialog) mapChoices() *fyne.Container {
	box, o := column(-4), &d.export.Options
	add := func(wanted bool, text string, on bool, set func(bool)) {
		if wanted {
			c := newCheck(text, func(on bool) { set(on); d.preview.Refresh() })
			c.Checked = on
			box.Add(c)
		}
	}
	view, focus := d.export.View, o.Focus
	add(view.Zoom > 0, "Only the part in view", true, func(on bool) {
		if d.export.View = (render.Viewport{}); on {
			d.export.View = view
		}
	})
	add(focus > 0, fmt.Sprintf("Fade all but route %d", focus), true, func(on bool) {
		if o.Focus = 0; on {
			o.Focus = focus
		}
	})
	add(true, "Names of the stops", !o.NoNames, func(on bool) { o.NoNames = !on })
	add(d.w.hasRoutes(), "Load on every leg", o.LegLoads, func(on bool) { o.LegLoads = on })
	add(d.w.hasBaseline(), "Baseline", o.Baseline, func(on bool) { o.Baseline = on })
	return box
}

func (d *exportDialog) otherExports() fyne.CanvasObject {
	link := func(text string, do func()) fyne.CanvasObject {
		return action{label: text, do: do}.button(func() { d.dialog.close() }).styled(lookLink)
	}
	links := row(0, newLabel("Or export").muted(), link("the report…", func() { d.w.saveReport(d.scenario) }), link("route sheets…", d.w.exportRoutes))
	setVisible(links, d.w.hasFreshPlan())
	return links
}

// sideField edits the width or the height.
func (d *exportDialog) sideField(side func(*scene.Page) *int) *field {
	return newValueField("", func(text string) error {
		pixels, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || pixels < leastSide {
			return errors.New("give a whole number of pixels, at least " + strconv.Itoa(leastSide))
		}
		page := d.export.Page
		*side(&page) = pixels
		if err := page.Check(); err != nil {
			return err
		}
		d.export.Page = page
		d.refresh()
		return nil
	})
}

func (d *exportDialog) refresh() {
	width, height := d.export.Page.Size()
	d.width.show(strconv.Itoa(width))
	d.height.show(strconv.Itoa(height))
	usual := slices.Index(pageSizes, image.Pt(width, height))
	d.size.show(pageSizeNames[(usual+len(pageSizes))%len(pageSizes)])
	setVisible(d.mapOnly, d.export.Kind == scene.MapKind)
	shrink := min(previewWidth/float32(width), previewHeight/float32(height))
	d.sheet.Layout = fixed{float32(int(shrink * float32(width))), float32(int(shrink * float32(height)))}
	d.stage.Refresh()
}

// finish closes the dialog, remembers its choices and goes on, unless a field holds a refused value.
func (d *exportDialog) finish(then func()) {
	if !submitAll(d.width, d.height) {
		return
	}
	d.w.prefs.SetString(prefExportFormat, string(d.format))
	d.w.prefs.SetInt(prefExportWidth, d.export.Page.Width)
	d.w.prefs.SetInt(prefExportHeight, d.export.Page.Height)
	d.dialog.close()
	then()
}

func (d *exportDialog) save() {
	d.w.saveDrawing("Export a picture", "-"+string(d.export.Kind), "."+string(d.format), d.export.Options.Tiles,
		func(ctx context.Context, out io.Writer) error { return d.export.Write(ctx, out, d.format, d.scenario) })
}
