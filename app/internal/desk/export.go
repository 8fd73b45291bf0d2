package desk

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"milkrun/app/internal/files"
	"milkrun/app/internal/files/handout"
	"milkrun/app/internal/manual"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/system"
	"milkrun/app/internal/words"
	"milkrun/render"
)

// Export writes the document in other forms.
type Export struct{ d *Desk }

// run does work off the UI thread, and then tells of it with whatever the work has to warn of, or explains the failure
// under its title.
func (e *Export) run(done *Notice, failure string, work func(context.Context) (warnings []string, err error)) {
	d := e.d
	ctx, cancel := context.WithCancel(context.Background())
	ended := d.Notices.while("Writing…", prompt.Action{Label: "Cancel", Do: cancel})
	d.Post.Go(func() func() {
		defer cancel()
		warnings, err := work(ctx)
		return func() {
			switch ended(); {
			case errors.Is(err, context.Canceled):
			case err != nil:
				d.Prompt.ShowError(failure, err)
			case len(warnings) > 0:
				d.Notices.Warn(done.Text+" "+strings.Join(warnings, " "), done.Actions...)
			default:
				d.Notices.expire(d.Notices.add(done), time.Duration(1+2*len(done.Actions))*noticeLife)
			}
		}
	})
}

// Save asks where to write a file whose name ends as suggested, writes it, and offers to open it. write returns what the
// user should know about the file.
func (e *Export) Save(title, ending string, extensions []string, write func(ctx context.Context, path string) ([]string, error)) {
	e.d.Prompt.ChooseSave(title, e.d.File.Stem()+ending, extensions, func(path string) {
		e.run(&Notice{Text: "Wrote " + filepath.Base(path) + ".", Actions: e.Offers(path)}, "The file was not written",
			func(ctx context.Context) ([]string, error) { return write(ctx, path) })
	})
}

// Offers returns the ways to get at a file that has been written.
func (e *Export) Offers(path string) []prompt.Action {
	return []prompt.Action{
		{Label: "Open", Stay: true, Do: func() { e.d.Prompt.Launch(path) }},
		{Label: "Show in folder", Stay: true, Do: func() { e.d.Prompt.Launch(filepath.Dir(path)) }},
	}
}

// blemishes says what a drawing of a scenario, on a street map that may be nil, has had to do without.
func blemishes(s *scenario.Scenario, tiles maps.Tiles) []string {
	var list []string
	if tiles != nil && tiles.Err() != nil {
		list = append(list, words.Sentence("parts of the street map may be missing: "+tiles.Err().Error()))
	}
	if text := scene.Unprintable(s); text != "" {
		list = append(list, text)
	}
	return list
}

// Picture saves a picture of a scenario, in the format that its name asks for. The one given is suggested.
func (e *Export) Picture(picture scene.Export, format render.Format, s *scenario.Scenario) {
	ending := "-" + string(picture.Kind) + "." + string(format)
	e.Save("Export a picture", ending, []string{".png", ".svg", ".pdf"}, func(ctx context.Context, path string) ([]string, error) {
		named, _ := scene.FormatOf(path)
		err := files.WriteFile(path, func(out io.Writer) error { return picture.Write(ctx, out, named, s) })
		return blemishes(s, picture.Options.Tiles), err
	})
}

// Report saves the report, with the drivers' pages.
func (e *Export) Report() {
	s, tiles := e.d.File.Titled(), e.d.View.Options().Tiles
	e.Save("Export the report", "-report.pdf", []string{".pdf"}, func(ctx context.Context, path string) ([]string, error) {
		err := files.WriteFile(path, func(out io.Writer) error { return scene.WriteReport(ctx, out, s, tiles) })
		return blemishes(s, tiles), err
	})
}

// Copy puts a picture of a scenario on the clipboard.
func (e *Export) Copy(picture scene.Export, s *scenario.Scenario) {
	e.run(&Notice{Text: "Copied the picture."}, "The picture was not copied", func(ctx context.Context) ([]string, error) {
		var png bytes.Buffer
		if err := picture.Write(ctx, &png, render.PNG, s); err != nil {
			return nil, err
		}
		return blemishes(s, picture.Options.Tiles), system.CopyPicture(ctx, png.Bytes())
	})
}

// table saves the routes or the stops, in any format that can hold them.
func (e *Export) table(title, ending string, save func(string, *scenario.Scenario) error) {
	s := e.d.File.Titled()
	extensions := slices.DeleteFunc(handout.Extensions(), func(ext string) bool { return handout.CanWrite(ext, s) != nil })
	e.Save(title, ending, extensions, func(_ context.Context, path string) ([]string, error) { return nil, save(path, s) })
}

// as writes the problem or the result in a format for other programs, and says what that leaves out.
func (e *Export) as(title, ending string) {
	s := e.d.File.Titled()
	e.Save(title, ending, []string{filepath.Ext(ending)}, func(_ context.Context, path string) ([]string, error) {
		if ending == files.VROOMSolution { // whatever the name has become
			return nil, files.WriteFile(path, func(w io.Writer) error { return files.WriteVROOM(w, s) })
		}
		return files.Losses(path, s), files.Save(path, s)
	})
}

// manual opens the user guide in the browser.
func (e *Export) manual() {
	if page, err := manual.Unpack(online.CacheDir()); err != nil {
		e.d.Prompt.ShowError("The manual could not be opened", err)
	} else {
		e.d.Prompt.Launch(page)
	}
}
