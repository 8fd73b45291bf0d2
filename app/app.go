// Package app is the Milkrun application: the window, the command line and the solver's child process in one
// executable. Built with the tag headless it has no window, and needs no graphics libraries.
package app

import (
	"os"

	"milkrun/app/internal/cli"
	"milkrun/app/internal/maps/osm"
	"milkrun/app/internal/worker"
)

// version is also in FyneApp.toml, from which the packages take theirs.
const version = "0.1.0"

// Main runs the program on the process's arguments, and returns its exit status. Call it first thing, on the main
// goroutine.
func Main() int {
	worker.Main()
	osm.Main()
	return cli.Program{Version: version, Window: openWindow, Stdout: os.Stdout, Stderr: os.Stderr}.Run(os.Args[1:])
}
