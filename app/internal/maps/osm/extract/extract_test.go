package extract

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"milkrun/app/internal/testkit"
)

func TestAClippedExtractIsReadWithItsGaps(t *testing.T) {
	data, err := Read(strings.NewReader(testkit.Read(t, testkit.Path(t, "osm/queens.osm.pbf"))))
	testkit.Must(t, err)
	roads, clipped := 0, 0
	for _, way := range data.Ways {
		if way.Tags.Has("highway") {
			if roads++; slices.Contains(way.Nodes, Missing) {
				clipped++
			}
		}
	}
	testkit.Equal(t, [2]int{roads, clipped}, [2]int{1956, 435})
	if at := data.Frame().Centre().Globe(); at.Lat < 40.7 || at.Lat > 40.74 || at.Lon < -73.77 || at.Lon > -73.71 {
		t.Errorf("the middle of the map is at %v", at)
	}
}

func TestChainsJoinRunsAndKeepTheirDirectionIfAsked(t *testing.T) {
	runs := [][]int32{{2, 3}, {1, 2}, {4, 3}, {7, 8}}
	for directed, want := range map[bool][][]int32{false: {{1, 2, 3, 4}, {7, 8}}, true: {{1, 2, 3}, {4, 3}, {7, 8}}} {
		if got := Chains(runs, directed); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("directed %v: got %v, want %v", directed, got, want)
		}
	}
}

// FuzzBlock goes past the compression, whose checksum would stop nearly every change.
func FuzzBlock(f *testing.F) {
	f.Add([]byte("\n\v\n\x00\n\x04name\n\x01x\x12\x1c\x12\x0f\n\x01\x02B\x01\x02J\x01\x02R\x03\x01\x02\x00\x1a\t\b\x01\x12\x01\x01\x1a\x01\x09B"))
	f.Add(binary.AppendUvarint([]byte{0x12}, 1<<40))
	f.Fuzz(func(t *testing.T, block []byte) {
		var d decoder
		if d.block(block) != nil {
			return
		}
		if data, err := d.finish(); err == nil {
			for _, way := range data.Ways {
				if len(way.Nodes) > 0 && int(slices.Max(way.Nodes)) >= len(data.At) {
					t.Errorf("a way has the nodes %v of %d", way.Nodes, len(data.At))
				}
			}
		}
	})
}
