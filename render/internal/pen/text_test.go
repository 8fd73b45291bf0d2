package pen

import (
	"strings"
	"testing"
)

func TestLinesBreakAfterAHyphenAndNotBeforeAUnit(t *testing.T) {
	f := Regular(10)
	for text, want := range map[string]string{
		"Leave with 1,080 kg, 5.2 m³":      "Leave with 1,080 kg,|5.2 m³",
		"Anne Natarajan-Whitehouse-Smythe": "Anne|Natarajan-Whitehouse-|Smythe",
	} {
		if got := strings.Join(f.Wrap(text, f.Width("Leave with 1,080 kg, 5.2")), "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
