package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"time"

	"github.com/shopspring/decimal"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// lunchDay gives every stop the morning or the afternoon, and pays drivers by the hour, who lunch between 11:30 and 13:30.
func lunchDay() dayKind {
	return dayKind{"lunch", []func(day){loads(4), service(10), shift(540), func(d day) {
		d.windows(1, 4, 5, 2)
		d.Stops[0].Open, d.Rules.LeaveWhenBest = some(7*60+30), true
		v := &d.Vehicles[0]
		v.FixedCost, v.CostPerHour, v.CostPerDistance = scenario.Int(40), scenario.Int(30), scenario.Some(decimal.New(4, -1))
		v.Breaks = []scenario.Break{{Length: scenario.Int(30), Windows: []scenario.Window{{Open: scenario.Int(11*60 + 30), Close: some(13*60 + 30)}}}}
	}}}
}

// lunchDays asks for a shown gap of 1% in 30 s, and reports how much of the paid time is waiting.
func (b *bench) lunchDays() error {
	const limit = 30 * time.Second
	b.header("day", "status", "cost", "gap", "routes", "hours", "of them waiting", "seconds")
	for seed := uint64(1); seed <= 5; seed++ {
		in := instance{file: filepath.Join(b.scratch, fmt.Sprintf("lunch-60-%d%s", seed, files.Extension))}
		if !b.only.MatchString(in.name()) {
			continue
		}
		if err := files.Save(in.file, lunchDay().write(60, seed)); err != nil {
			return err
		}
		a, err := b.solve(in, limit)
		if err != nil {
			return err
		}
		var minutes, waiting float64
		for _, route := range a.Routes {
			minutes, waiting = minutes+route.Duration, waiting+route.Waiting
		}
		in.value = *cmp.Or(a.Cost, new(0.0))
		b.row(cmp.Or(a.fault(in), meets(a.shownGap() <= 0.01)), in.name(), a.Status, number(a.Cost), percent(a.shownGap()),
			fmt.Sprint(a.routes()), fmt.Sprintf("%.1f", minutes/60), fmt.Sprintf("%.1f", waiting/60), seconds(a.wall))
	}
	return nil
}
