package words_test

import (
	"testing"

	"milkrun/app/internal/scenario/scenariotest"
	"milkrun/app/internal/testkit"
	"milkrun/app/internal/words"
)

func TestNumbersAreWrittenForPeople(t *testing.T) {
	km := words.Units{Length: "km", Minutes: true, Clock: true}
	for _, c := range [][2]string{
		{words.Exact(1310), "1,310"},
		{words.Exact(-123456.789), "-123,456.789"},
		{words.Rounded(555.4302), "555.43"},
		{words.Rounded(100), "100"},
		{words.Rounded(-0.00001), "0"},
		{km.Distance(1200.5), "1,200.50 km"},
		{km.Time(510), "08:30"},
		{km.Time(59.7), "01:00"},
		{km.Duration(65), "1 h 05 min"},
		{km.Duration(0.5), "30 s"},
		{words.Units{Priced: true}.Cost(1234.5), "1,234.50"},
		{words.Percent(0.00001), "<0.01%"},
		{words.Percent(0.125), "12.5%"},
		{words.Elapsed(125), "2 min 05 s"},
		{words.Plural(1, "stop"), "1 stop"},
		{scenariotest.Cross().Summary(), "4 stops · demand 20"},
		{scenariotest.Scattered(9).MentionAll([]int{1, 2, 3, 4, 5, 6, 7}), "stops 1, 2, 3, 4 and 3 more"},
	} {
		testkit.Equal(t, c[0], c[1])
	}
}

func TestOneOfACountedLoadIsSingular(t *testing.T) {
	u := words.Units{Goods: "boxes"}
	if got := u.Load(1) + ", " + u.Load(1.5); got != "1 box, 1.5 boxes" {
		t.Error(got)
	}
}
