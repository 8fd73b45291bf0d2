// Package assets holds the files that are built into the program.
package assets

import _ "embed" // for go:embed

// Icon is the application's icon, as a PNG.
//
//go:embed icon.png
var Icon []byte
