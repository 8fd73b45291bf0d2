package kit

import (
	"context"
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"milkrun/app/internal/loop"
	"milkrun/app/internal/prompt"
	"milkrun/app/internal/words"
)

// WithProgress runs work on another goroutine under a dialog with a bar and a Cancel button. The function that work
// returns then runs on the UI thread, also after a cancel. things names what the progress counts.
func (h *Host) WithProgress(title, things string, work func(context.Context, func(done, total int)) (finish func())) {
	ctx, cancel := context.WithCancel(context.Background())
	bar, count := &widget.ProgressBar{TextFormatter: func() string { return "" }}, NewLabel("Starting…").Muted()
	m := h.ShowModal(title, Column(10, Sized(0, 6, bar), count), fyne.NewSize(420, 0), prompt.Action{Label: "Cancel"})
	m.OnClosed = cancel
	reports := loop.Merge(fyne.Do, 100*time.Millisecond, func(all [][2]int) {
		done, total := all[len(all)-1][0], all[len(all)-1][1]
		bar.SetValue(float64(done) / float64(max(total, 1)))
		if things == "" {
			count.SetText(fmt.Sprintf("%.0f%%", 100*bar.Value))
		} else {
			count.SetText(fmt.Sprintf("%s of %s %s", words.Count(done), words.Count(total), things))
		}
	})
	go func() {
		finish := work(ctx, func(done, total int) { reports.Send([2]int{done, total}) })
		fyne.Do(func() {
			m.Close()
			finish()
		})
	}()
}
