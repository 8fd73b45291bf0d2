package files

import (
	"io/fs"

	"milkrun/app/internal/scenario"
	"milkrun/assets/samples"
)

// Samples returns fresh copies of the built-in scenarios, the simplest first. Each has a title and a one-line
// description.
func Samples() []*scenario.Scenario {
	names, _ := fs.Glob(samples.Files, "*"+Extension) // the pattern is well formed
	var list []*scenario.Scenario
	for _, name := range names {
		data, _ := samples.Files.ReadFile(name) // an empty file fails below
		s, err := readMilkrun(string(data))
		if err != nil {
			panic(Named(name, err))
		}
		list = append(list, s)
	}
	return list
}
