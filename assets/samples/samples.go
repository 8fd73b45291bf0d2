// Package samples holds the scenarios that Milkrun offers at its first start. Every business in them is invented.
package samples

import "embed"

// Files holds the scenarios, whose names sort from the simplest up.
//
//go:embed *.milkrun
var Files embed.FS
