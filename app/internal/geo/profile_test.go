package geo

import (
	"testing"

	"milkrun/app/internal/testkit"
)

func TestProfilesAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"": "", " Van ": "van", "bike": "bicycle", "Lorry, 7,5t": "truck 7.5 t", "truck 3.8m 18 T": "truck 18 t 3.8 m", "truck:12t": "truck 12 t",
	} {
		p, err := ParseProfile(text)
		testkit.Must(t, err)
		testkit.Equal(t, p.String(), want)
	}
	for text, want := range map[string]string{"tram": "give car, van", "truck 18": "truck 18 t 3.8 m", "truck 380 m": "at most 10 m", "van 0t": "more than 0"} {
		_, err := ParseProfile(text)
		testkit.Refuses(t, err, want)
	}
}
