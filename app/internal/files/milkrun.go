package files

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"milkrun/app/internal/document"
	"milkrun/app/internal/scenario"
)

const (
	formatName = "milkrun"
	// formatVersion rises whenever an older Milkrun would misread a newer file.
	formatVersion = 2
)

var errNotScenario = errors.New(`this is not a Milkrun scenario, which is JSON with "format": "milkrun"`)

// savedFile is a .milkrun file: a scenario's own JSON under a format and a version.
type savedFile struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	scenario.Scenario
	Snapshots []savedSnapshot `json:"snapshots,omitempty"`
}

// savedSnapshot leaves out the large tables that an earlier state in the file has too.
type savedSnapshot struct {
	scenario.Snapshot
	// Shares gives, for each table left out, the state that has it: 0 for the scenario, 1 for its first snapshot.
	Shares map[string]int `json:"shares,omitempty"`
}

// sharedTables lists the tables that states may share.
var sharedTables = []struct {
	name string
	same func(a, b *scenario.Travel) bool
	copy func(to, from *scenario.Travel)
}{
	{
		"distances", func(a, b *scenario.Travel) bool { return a.Distances != nil && a.Distances.Equal(b.Distances) },
		func(to, from *scenario.Travel) { to.Distances = from.Distances },
	},
	{
		"times", func(a, b *scenario.Travel) bool { return a.Times != nil && a.Times.Equal(b.Times) },
		func(to, from *scenario.Travel) { to.Times = from.Times },
	},
	{
		"roads", func(a, b *scenario.Travel) bool { return a.Roads != nil && a.Roads == b.Roads },
		func(to, from *scenario.Travel) { to.Roads = from.Roads },
	},
}

func writeMilkrun(w io.Writer, s *scenario.Scenario) error {
	if err := s.Validate(); err != nil {
		return err
	}
	file := savedFile{Format: formatName, Version: formatVersion, Scenario: *s}
	earlier := []*scenario.Travel{&s.Travel}
	for _, snapshot := range s.Snapshots {
		state, shares := *snapshot.Scenario, map[string]int{}
		for _, table := range sharedTables {
			if at := slices.IndexFunc(earlier, func(t *scenario.Travel) bool { return table.same(&state.Travel, t) }); at >= 0 {
				shares[table.name] = at
				table.copy(&state.Travel, new(scenario.Travel))
			}
		}
		earlier = append(earlier, &snapshot.Scenario.Travel)
		file.Snapshots = append(file.Snapshots, savedSnapshot{scenario.Snapshot{Name: snapshot.Name, Scenario: &state}, shares})
	}
	return writeJSON(w, file)
}

// vetMilkrun checks the format, the version and the size, before anything is built.
func vetMilkrun(content string) error {
	var head struct {
		Format  string
		Version int
		Stops   []struct{}
	}
	err := json.Unmarshal([]byte(content), &head)
	_, damaged := errors.AsType[*json.SyntaxError](err)
	switch {
	case damaged:
		return jsonError(content, err)
	case head.Format != formatName:
		return errNotScenario
	case head.Version > formatVersion:
		return fmt.Errorf("this scenario was saved by a newer Milkrun, in format version %d; this one reads up to version %d",
			head.Version, formatVersion)
	case head.Version < 1:
		return errors.New(`the scenario needs a "version", which is a whole number from 1`)
	case len(head.Stops)-1 > scenario.MaxStops:
		return scenario.TooManyStops(len(head.Stops) - 1)
	}
	return nil
}

func readMilkrun(content string) (*scenario.Scenario, error) {
	if err := vetMilkrun(content); err != nil {
		return nil, err
	}
	var file savedFile
	decoder := json.NewDecoder(strings.NewReader(content))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&file); err != nil {
		return nil, jsonError(content, err)
	}
	s := &file.Scenario
	if err := document.Recheck(s); err != nil {
		return nil, err
	}
	earlier := []*scenario.Travel{&s.Travel}
	for _, saved := range file.Snapshots {
		if err := saved.restore(earlier); err != nil {
			return nil, fmt.Errorf("snapshot %q: %w", saved.Name, err)
		}
		earlier, s.Snapshots = append(earlier, &saved.Scenario.Travel), append(s.Snapshots, saved.Snapshot)
	}
	return s, nil
}

func (saved savedSnapshot) restore(earlier []*scenario.Travel) error {
	if saved.Scenario == nil || saved.Scenario.Snapshots != nil {
		return errors.New("it must hold a scenario without snapshots")
	}
	for _, table := range sharedTables {
		if at, ok := saved.Shares[table.name]; ok {
			if at < 0 || at >= len(earlier) {
				return fmt.Errorf("it shares its %s with a state that does not come before it", table.name)
			}
			table.copy(&saved.Scenario.Travel, earlier[at])
		}
	}
	return document.Recheck(saved.Scenario)
}
