package ui

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"milkrun/app/internal/files"
	"milkrun/solver"
)

// TestScreenshots redraws the pictures of the README and the user guide, in the folder that MILKRUN_SCREENSHOTS names.
func TestScreenshots(t *testing.T) {
	folder := os.Getenv("MILKRUN_SCREENSHOTS")
	if folder == "" {
		t.Skip("set MILKRUN_SCREENSHOTS to a folder, or run make screenshots")
	}
	d := newDisplay(t)
	d.must(os.MkdirAll(folder, 0o750))
	shoot := func(name string) { d.shoot(filepath.Join(folder, name+".png")) }
	aside := func() { d.pointAt(pt(640, 10)) }
	samples := files.Samples()

	d.open("")
	d.sees("Or try a sample")
	aside()
	shoot("start")

	d.forget()
	round := samples[0].Clone()
	round.Options.Method = solver.Cuts
	path := filepath.Join(d.home, round.Title+files.Extension)
	d.must(files.Save(path, round))
	d.open(path)
	d.sees("Ready to solve")
	d.keys("F5")
	d.answered("Replay the proof")
	d.keys("period", "period")
	d.sees("Proof, step")
	shoot("proof")

	d.pick(samples[0].Title)
	d.press("Solve")
	markers := d.answered("Proved optimal").Markers
	aside()
	shoot("window")

	d.press("Automatic")
	d.sees("Quick plan")
	aside()
	shoot("methods")
	d.keys("Escape")

	d.press("Reroute")
	d.pointAt(markers[6], "mousedown", "1")
	d.pointAt(pt(markers[6].X-20, markers[6].Y))
	d.pointAt(markers[5])
	d.sees("Edited by hand")
	shoot("reroute")
	d.keys("Escape", "Escape")
	d.pointAt(markers[5], "mouseup", "1")

	d.keys("ctrl+1", "Tab", "Tab")
	d.enter("4")
	d.press("Can it be done?")
	d.answered("Any one of these")
	d.keys("Escape")
	aside()
	shoot("impossible")

	d.pick(samples[1].Title, "FYNE_THEME=dark")
	d.press("Solve")
	d.answered("Proved optimal")
	d.press("Schedule")
	aside()
	shoot("schedule")

	d.pick(samples[4].Title)
	d.press("Solve")
	d.answered("Proved optimal")
	d.press("Schedule")
	aside()
	shoot("whole-day")
	d.keys("ctrl+t")
	d.sees("Add a rule")
	shoot("vehicles")

	d.forget()
	orders := writeOrders(t, filepath.Join(d.home, "Tuesday.xlsx"), 24)
	d.plan("Tuesday.xlsx")
	d.cancel(orders[7])
	d.keys("ctrl+f", "Escape", "ctrl+3")
	d.press("Left out")
	aside()
	shoot("day")
	pages := bytes.Split(d.run("pdftotext", d.report("Ana Peeters"), "-"), []byte("\f"))
	first := strconv.Itoa(1 + slices.IndexFunc(pages, func(page []byte) bool { return bytes.Contains(page, []byte("Driver: Ana")) }))
	d.run("pdftoppm", "-png", "-singlefile", "-f", first, "-r", "120", "-H", "860", filepath.Join(d.home, "day.pdf"), filepath.Join(folder, "driver"))
}

// forget ends the window and empties the home folder.
func (d *display) forget() {
	d.t.Helper()
	d.kill()
	d.must(os.RemoveAll(d.home))
	d.must(os.Mkdir(d.home, 0o750))
}

// pick opens a sample in a window that remembers nothing.
func (d *display) pick(sample string, env ...string) {
	d.t.Helper()
	d.forget()
	d.open("", env...)
	d.press(sample)
}

func (d *display) shoot(path string) {
	d.t.Helper()
	d.must(os.WriteFile(path, d.still(), 0o644))
}

// screen returns the screen as a PNG.
func (d *display) screen() []byte {
	d.t.Helper()
	return d.run("import", "-window", "root", "-depth", "8", "-strip", "-define", "png:compression-level=9", "png:-")
}

// still returns the screen once it has stopped changing. With a cursor blinking in a field, it may never.
func (d *display) still() []byte {
	d.t.Helper()
	var last []byte
	d.until("a still picture", func(sight) bool {
		time.Sleep(300 * time.Millisecond)
		before := last
		last = d.screen()
		return bytes.Equal(before, last)
	})
	return last
}
