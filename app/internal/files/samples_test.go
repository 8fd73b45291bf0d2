package files

import "testing"

func TestEverySampleCompilesWithoutWarnings(t *testing.T) {
	samples := Samples()
	if len(samples) != 4 {
		t.Fatalf("there are %d samples, want 4", len(samples))
	}
	for _, s := range samples {
		if _, err := s.Compile(); err != nil || s.Title == "" || s.Description == "" || s.Warnings() != nil {
			t.Errorf("%q (%q): error %v, warnings %v", s.Title, s.Description, err, s.Warnings())
		}
	}
}
