package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Snapshot is an earlier state of a scenario, with its result, kept under a name.
type Snapshot struct {
	Name string `json:"name"`
	// Scenario has no snapshots of its own.
	Scenario *Scenario `json:"scenario"`
}

// KeepSnapshot adds the present state to the snapshots. A blank name becomes "Snapshot 1" and so on.
func (s *Scenario) KeepSnapshot(name string) error {
	name = strings.TrimSpace(name)
	for n := len(s.Snapshots) + 1; name == ""; n++ {
		if numbered := fmt.Sprintf("Snapshot %d", n); s.checkSnapshotName(numbered) == nil {
			name = numbered
		}
	}
	if err := s.checkSnapshotName(name); err != nil {
		return err
	}
	kept := s.Clone()
	kept.Snapshots = nil
	s.Snapshots = append(slices.Clip(s.Snapshots), Snapshot{name, kept})
	return nil
}

func (s *Scenario) checkSnapshotName(name string) error {
	if name == "" {
		return errors.New("a snapshot needs a name")
	}
	if slices.ContainsFunc(s.Snapshots, func(kept Snapshot) bool { return kept.Name == name }) {
		return fmt.Errorf("there is already a snapshot called %q", name)
	}
	return nil
}

// RestoreSnapshot returns to a snapshot's state. The list of snapshots stays.
func (s *Scenario) RestoreSnapshot(at int) {
	snapshots := s.Snapshots
	*s = *snapshots[at].Scenario.Clone()
	s.Snapshots = snapshots
}

// RenameSnapshot gives a snapshot another name.
func (s *Scenario) RenameSnapshot(at int, name string) error {
	if name = strings.TrimSpace(name); name == s.Snapshots[at].Name {
		return nil
	}
	if err := s.checkSnapshotName(name); err != nil {
		return err
	}
	s.Snapshots = slices.Clone(s.Snapshots)
	s.Snapshots[at].Name = name
	return nil
}

// DeleteSnapshot removes a snapshot.
func (s *Scenario) DeleteSnapshot(at int) {
	s.Snapshots = slices.Delete(slices.Clone(s.Snapshots), at, at+1)
}
