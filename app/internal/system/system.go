// Package system holds what Windows does otherwise than Linux and macOS: the clipboard, consoles, child processes,
// folders and drives, and the errors of files and pipes.
package system

import (
	"os"
	"path/filepath"
)

// Folder is a place that a file chooser offers.
type Folder struct{ Name, Path string }

// UserFolder returns where the user's Desktop, Documents or Downloads is.
func UserFolder(name string) string {
	home, _ := os.UserHomeDir() // Without one, the working folder serves.
	return moved(name, filepath.Join(home, name))
}

// Folders lists the user's own folders, the working folder, and the roots of the file system.
func Folders() []Folder {
	var found []Folder
	add := func(name, path string) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			found = append(found, Folder{name, path})
		}
	}
	if home, err := os.UserHomeDir(); err == nil {
		add("Home", home)
		for _, name := range []string{"Desktop", "Documents", "Downloads"} {
			add(name, UserFolder(name))
		}
	}
	if here, err := os.Getwd(); err == nil {
		add("Working folder", here)
	}
	return append(found, roots()...)
}
