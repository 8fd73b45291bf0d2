package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// instance is a problem, the conventions under which its value was published, and that value.
type instance struct {
	// file is relative to the data folder.
	file  string
	flags []string
	// note tells this instance apart from others of the same file.
	note   string
	value  float64
	proven bool
	// peer is the exact peer's recorded time, if there is one.
	peer time.Duration
	// routes is the published number, where the fewest come first.
	customers, routes int
	// collected is the published value where that counts the prizes won. The value is then those that are left.
	collected float64
}

func (in instance) name() string {
	return strings.TrimSpace(stem(in.file) + " " + in.note)
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// tolerance allows for the two decimals to which unrounded values are published.
func (in instance) tolerance() float64 {
	if strings.HasPrefix(in.file, "dcvrp/") || strings.HasPrefix(in.file, "hfvrp/") {
		return 0.011
	}
	if strings.HasPrefix(in.file, "rich/") { // Some were found on legs that were rounded to thousandths.
		return max(0.02, 2e-6*in.value)
	}
	return 0.001
}

// catalogue holds the published values.
type catalogue struct {
	// optima has each instance with its own fleet rule, and free those whose optimum with a free fleet is known.
	optima, free []instance
	// bounds has an LP bound as each value, and its method as the note.
	bounds []instance
}

func readCatalogue(folder string) (c catalogue, err error) {
	if c.optima, err = readValues(folder, "optima.tsv", "optimum", describeOptimum); err != nil {
		return c, err
	}
	c.free, err = readValues(folder, "free-fleet.tsv", "optimum", func(in *instance, row map[string]string) {
		if s, err := strconv.ParseFloat(row["peer_seconds"], 64); err == nil {
			in.peer = duration(s)
		}
	})
	if err != nil {
		return c, err
	}
	c.bounds, err = readValues(folder, "lp-bounds.tsv", "lp_bound", func(in *instance, row map[string]string) {
		in.note = row["method"]
		// These bounds are for a free fleet, which a file's VEHICLES line would limit.
		in.flags = []string{"--relax", "--method", in.note, "--vehicles", "any"}
	})
	return c, err
}

func describeOptimum(in *instance, row map[string]string) {
	in.proven = row["proven"] == "yes"
	switch {
	case strings.Contains(row["convention"], "exactly k"):
		in.flags = []string{"--vehicles", row["vehicles"], "--exactly"}
		in.note = "(exactly " + row["vehicles"] + ")"
	case strings.HasPrefix(in.file, "dcvrp/"):
		in.flags = []string{"--rounding", "none"}
	case strings.HasPrefix(in.file, "vrptw/") && row["customers"] != "100":
		in.flags = []string{"--first", row["customers"]}
		in.note = "(first " + row["customers"] + ")"
	}
}

// readValues reads a tab-separated table with a header, leaving out the rows that have no value.
func readValues(folder, file, column string, describe func(*instance, map[string]string)) ([]instance, error) {
	text, err := os.ReadFile(filepath.Join(folder, file))
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n")
	var all []instance
	for n, line := range lines[1:] {
		row, cells := map[string]string{}, strings.Split(line, "\t")
		for i, name := range strings.Split(lines[0], "\t") {
			if i < len(cells) {
				row[name] = cells[i]
			}
		}
		if row[column] == "" {
			continue
		}
		in := instance{file: row["file"], proven: true}
		if in.value, err = strconv.ParseFloat(row[column], 64); err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", file, n+2, err)
		}
		describe(&in, row)
		all = append(all, in)
	}
	return all, nil
}

// pick returns the instances whose whole name matches the pattern.
func pick(from []instance, pattern string) (picked []instance) {
	match := regexp.MustCompile("^(" + pattern + ")$")
	for _, in := range from {
		if match.MatchString(in.name()) {
			picked = append(picked, in)
		}
	}
	return picked
}

// classX returns the X instances, smallest first, each with the cost of the best known plan beside it.
func (b *bench) classX() ([]instance, error) {
	var all []instance
	for _, pattern := range []string{"X-n???-*.sol", "X-n????-*.sol"} {
		plans, err := filepath.Glob(filepath.Join(b.data, "x", pattern))
		if err != nil {
			return nil, err
		}
		for _, plan := range plans {
			text, err := os.ReadFile(plan)
			if err != nil {
				return nil, err
			}
			_, cost, _ := strings.Cut(string(text), "Cost")
			value, err := strconv.ParseFloat(strings.TrimSpace(cost), 64)
			if err != nil {
				return nil, fmt.Errorf("%s states no cost", plan)
			}
			all = append(all, instance{file: "x/" + stem(filepath.Base(plan)) + ".vrp", value: value})
		}
	}
	return all, nil
}
