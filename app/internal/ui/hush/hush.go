// Package hush keeps Fyne's start-up complaint about the C locale off standard error, where every command would
// otherwise print it.
//
// Fyne logs it while its packages are initialised. Go initialises packages in the order of their paths as soon as
// their imports allow, so this one, which imports next to nothing, comes before text/template and hence before Fyne's lang.
package hush

import (
	"io"
	"log"
	"os"
)

func init() { log.SetOutput(io.Discard) }

// End lets the log speak again.
func End() { log.SetOutput(os.Stderr) }
