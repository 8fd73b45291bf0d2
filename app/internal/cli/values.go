package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"milkrun/solver"
)

// timeValue is a flag such as 30s, 2m or 1h30m. A bare number is seconds.
type timeValue time.Duration

func (v *timeValue) Type() string { return "TIME" }

func (v *timeValue) String() string {
	if *v == 0 {
		return ""
	}
	return time.Duration(*v).String()
}

func (v *timeValue) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("give a time such as 30s, 2m or 1h30m")
	}
	*v = timeValue(d)
	return nil
}

// memoryValue is a flag such as 500MB or 4G, in powers of 1,024.
type memoryValue int64

func (v *memoryValue) Type() string { return "SIZE" }

func (v *memoryValue) String() string {
	if *v == 0 {
		return ""
	}
	return fmt.Sprintf("%dMB", *v>>20)
}

func (v *memoryValue) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	for unit, size := range map[string]float64{"M": 1 << 20, "G": 1 << 30} {
		digits, found := strings.CutSuffix(text, unit)
		if n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64); found && err == nil && n*size >= 1<<20 && n*size < 1<<60 {
			*v = memoryValue(n * size)
			return nil
		}
	}
	return errors.New("give a size such as 500MB or 4GB")
}

// offer lets the shell complete a flag with one of some words.
func offer(cmd *cobra.Command, flag string, words ...string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err)
	}
}

func offerMethods(cmd *cobra.Command, flag string) {
	var words []string
	for _, info := range solver.Methods() {
		words = append(words, cobra.CompletionWithDesc(string(info.Method), info.Title))
	}
	offer(cmd, flag, words...)
}

func completeFiles(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveDefault
}
