// Command bench measures Milkrun as a whole process on public instances, checks each answer against the published
// value, and prints Markdown tables. Run it with `make bench`. It fails on a wrong answer; a missed target is only reported.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

// bench holds the settings and the tally of one run.
type bench struct {
	out                 io.Writer
	program, data, peer string
	scratch             string
	only                *regexp.Regexp
	limit               time.Duration
	published           catalogue
	verdicts            map[verdict]int
}

type suite struct {
	name, title string
	// quick marks the suites that together take about a minute.
	quick bool
	run   func(*bench) error
}

func suites() []suite {
	return []suite{
		{"relax", "LP bounds of the models", true, (*bench).relax},
		{"compact", "Compact models", false, (*bench).compact},
		{"textbook", "Compact models as written", false, (*bench).textbook},
		{"separation", "Exact separation of rounded capacity cuts", false, (*bench).separation},
		{"cuts", "Branch-and-cut", false, (*bench).cuts},
		{"first-plan", "Time to the first plan", true, (*bench).firstPlan},
		{"stop", "Time to stop", false, (*bench).stop},
		{"heuristic-x", "Heuristic on the X instances, one thread for 10 s", false, (*bench).heuristicX},
		{"heuristic-optimum", "Heuristic: the optimum within a second", false, (*bench).heuristicOptimum},
		{"heuristic-solomon", "Heuristic on Solomon's instances, 10 s", false, (*bench).heuristicSolomon},
		{"heuristic-variants", "Heuristic with route limits and mixed fleets", false, (*bench).heuristicVariants},
		{"windows", "Time windows, 25 customers", true, (*bench).windows},
		{"impossible", "A fleet that cannot be packed", true, (*bench).impossible},
		{"free-fleet", "Classes A, B, E and P with a free fleet", false, (*bench).freeFleet},
		{"large", "Classes M and X with a free fleet", false, (*bench).large},
		{"solomon", "Time windows, 100 customers", false, (*bench).solomon},
		{"hard-days", "Small days that are hard to prove", false, (*bench).hardDays},
		{"small-days", "Ordinary days of up to 35 stops", false, (*bench).smallDays},
		{"town-40", "Days in a town, 40 stops", false, town(40, 3*time.Second, 0)},
		{"town-80", "Days in a town, 80 stops", false, town(80, 30*time.Second, 0)},
		{"town-150", "Days in a town, 150 stops", false, town(150, 30*time.Second, 0.01)},
		{"xml100", "A sample of XML100", false, (*bench).xml100},
		{"solomon-long", "Time windows and long routes, 100 customers", false, (*bench).solomonLong},
		{"large-days", "500 to 4,000 customers", false, (*bench).largeDays},
		{"asymmetric", "Asymmetric distances", false, (*bench).asymmetric},
		{"variants", "Route limits and mixed fleets", false, (*bench).variants},
		{"rich", "Depots, open routes, prizes, pickups, shipments and reloads, 20 s", false, (*bench).richPlans},
		{"rich-proofs", "Proofs under those rules", false, (*bench).richProofs},
		{"rich-race", "Proofs under those rules, against the exact peer", false, (*bench).richRace},
		{"whole-days", "Ordinary days of up to 40 stops under those rules", false, (*bench).wholeDays},
		{"lunch", "Days of 60 stops with half-day windows, a lunch break and a cost by the hour", false, (*bench).lunchDays},
		{"certificates", "Writing and checking certificates, in processor time", false, (*bench).certificates},
		{"import", "Reading and refusing files", true, (*bench).importing},
		{"frame", "Drawing a frame", false, (*bench).frame},
		{"osrm", "Roads from a map file, beside OSRM", false, (*bench).besideOSRM},
		{"map-growth", "Preparing ever larger maps", false, (*bench).mapGrowth},
		{"addresses", "Locating addresses in a map file", false, (*bench).mapAddresses},
	}
}

func main() {
	b := &bench{out: os.Stdout, verdicts: map[verdict]int{}}
	names := flag.String("suite", "quick", "suites, separated by commas; or quick, all or list")
	only := flag.String("only", "", "run only the rows whose name matches this regular expression")
	flag.StringVar(&b.program, "program", "bin/milkrun", "the program to measure")
	flag.StringVar(&b.data, "data", "../shared/data", "the folder of public instances")
	flag.StringVar(&b.peer, "peer", "", "a program that runs other solvers, to be measured side by side")
	flag.DurationVar(&b.limit, "limit", 0, "the longest that any one solve may take")
	flag.Parse()
	if err := b.run(*names, *only); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names, only string) error {
	if names == "list" {
		for _, s := range suites() {
			fmt.Fprintf(b.out, "%-20s%s\n", s.name, s.title)
		}
		return nil
	}
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if b.only, err = regexp.Compile(only); err != nil {
		return err
	}
	if b.published, err = readCatalogue(b.data); err != nil {
		return fmt.Errorf("%w; set DATA to the folder of public instances that docs/performance.md describes", err)
	}
	if b.scratch, err = os.MkdirTemp("", "milkrun-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	adoptOrphans()
	for _, s := range chosen {
		fmt.Fprintf(b.out, "### %s (`%s`)\n\n", s.title, s.name)
		if err := s.run(b); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		fmt.Fprintln(b.out)
	}
	fmt.Fprintf(b.out, "%d met, %d missed, %d wrong.\n", b.verdicts[met], b.verdicts[missed], b.verdicts[wrong])
	if b.verdicts[wrong] > 0 {
		return errors.New("an answer is wrong")
	}
	return nil
}

func choose(names string) ([]suite, error) {
	var chosen []suite
	for name := range strings.SplitSeq(names, ",") {
		found := slices.DeleteFunc(suites(), func(s suite) bool {
			return name != "all" && name != s.name && (name != "quick" || !s.quick)
		})
		if len(found) == 0 {
			return nil, fmt.Errorf("there is no suite %q; SUITE=list names them", name)
		}
		chosen = append(chosen, found...)
	}
	return chosen, nil
}
