package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"milkrun/solver"
)

const headingNote = "heading"

// startGroup makes the flag, and those added after it, a group with a heading in the command's help.
func startGroup(cmd *cobra.Command, flag, heading string) {
	cmd.Flags().Lookup(flag).Annotations = map[string][]string{headingNote: {heading}}
}

// printUsage lists a command's examples and its flags, group by group.
func printUsage(cmd *cobra.Command) error {
	const width = 120
	text := fmt.Sprintf("Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	var group *pflag.FlagSet
	flush := func() {
		if group != nil {
			text += fmt.Sprintf("\n%s:\n%s", group.Name(), group.FlagUsagesWrapped(width))
		}
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if heading := flag.Annotations[headingNote]; heading != nil {
			flush()
			group = pflag.NewFlagSet(heading[0], pflag.ContinueOnError)
			group.SortFlags = false
		}
		group.AddFlag(flag)
	})
	flush()
	_, err := fmt.Fprint(cmd.OutOrStderr(), text)
	return err
}

// methodHelp lists the methods, each with its sentence.
func methodHelp() string {
	lines := []string{"Methods:"}
	for _, info := range solver.Methods() {
		lines = append(lines, fmt.Sprintf("  %-10s %s", info.Method, info.Summary))
	}
	return strings.Join(lines, "\n")
}
