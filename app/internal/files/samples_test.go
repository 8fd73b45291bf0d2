package files

import (
	"testing"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/verdict"
)

func TestEverySampleCompilesWithoutWarnings(t *testing.T) {
	samples := Samples()
	if len(samples) != 6 {
		t.Fatalf("there are %d samples, want 6", len(samples))
	}
	for _, s := range samples {
		if _, err := compile.New(s); err != nil || s.Title == "" || s.Description == "" || verdict.Caveats(s, verdict.WarnStraight) != nil {
			t.Errorf("%q (%q): error %v, warnings %v", s.Title, s.Description, err, verdict.Warnings(s))
		}
	}
}
