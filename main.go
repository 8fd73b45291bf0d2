// Milkrun plans delivery routes and proves how good they are, in a window or on the command line.
package main

import (
	"os"

	"milkrun/app"
)

func main() { os.Exit(app.Main()) }
