package files

import (
	"crypto/rand"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"milkrun/app/internal/scenario"
)

// A copy is a scenario file, beside a label that its owner keeps locked for as long as it runs.
const labelExtension = ".label"

type label struct {
	Title string `json:"title"`
	Path  string `json:"path"`
}

// RecoveryDir returns the user's folder for autosaved copies.
func RecoveryDir() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "milkrun", "recovery")
}

// Autosave keeps one window's copy of unsaved work. It is safe for concurrent use.
type Autosave struct {
	mu    sync.Mutex
	stem  string
	label *os.File
}

// NewAutosave returns an Autosave that touches the folder only once it has something to keep.
func NewAutosave(dir string) *Autosave { return &Autosave{stem: filepath.Join(dir, rand.Text())} }

// Save replaces the copy. The path is where the scenario belongs, or empty if it was never saved.
func (a *Autosave) Save(s *scenario.Scenario, path string) (err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.label == nil {
		if err := os.MkdirAll(filepath.Dir(a.stem), 0o700); err != nil {
			return err
		}
		if a.label, err = os.Create(a.stem + labelExtension); err != nil {
			return err
		}
		claim(a.label)
	}
	if err := Save(a.stem+Extension, s); err != nil {
		return err
	}
	if path != "" {
		if path, err = filepath.Abs(path); err != nil {
			return err
		}
	}
	text, err := json.Marshal(label{s.Title, path})
	if err != nil {
		return err
	}
	if _, err := a.label.WriteAt(text, 0); err != nil {
		return err
	}
	return a.label.Truncate(int64(len(text)))
}

// Discard removes the copy, once the work is saved or knowingly dropped. Save may be called again.
func (a *Autosave) Discard() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.label != nil {
		os.Remove(a.stem + Extension)
		a.label.Close()
		os.Remove(a.stem + labelExtension)
		a.label = nil
	}
}

// Recovery is a copy left by a window that did not close in good order.
type Recovery struct {
	// Title is the scenario's, and Path where it belongs. Either may be empty.
	Title, Path string
	Saved       time.Time
	stem        string
}

// Recoveries lists the copies whose owners no longer run, the newest first.
func Recoveries(dir string) []Recovery {
	entries, _ := os.ReadDir(dir) // no folder, no copies
	var found []Recovery
	for _, entry := range entries {
		name, isCopy := strings.CutSuffix(entry.Name(), Extension)
		stem := filepath.Join(dir, name)
		info, err := entry.Info()
		if !isCopy || err != nil || claimed(stem+labelExtension) {
			continue
		}
		var l label
		if text, err := os.ReadFile(stem + labelExtension); err == nil {
			_ = json.Unmarshal(text, &l) // a copy without its label is still worth offering
		}
		found = append(found, Recovery{l.Title, l.Path, info.ModTime(), stem})
	}
	slices.SortFunc(found, func(a, b Recovery) int { return b.Saved.Compare(a.Saved) })
	return found
}

// Open reads the copy, which stays until it is discarded.
func (r Recovery) Open() (*scenario.Scenario, error) { return Open(r.stem + Extension) }

// Discard removes the copy.
func (r Recovery) Discard() {
	os.Remove(r.stem + Extension)
	os.Remove(r.stem + labelExtension)
}
