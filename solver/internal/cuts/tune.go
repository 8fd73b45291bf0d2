package cuts

import (
	"os"
	"strconv"
	"strings"
)

var nWork, nLP, nIter, nSB, nSBIter int

var tuned = func() map[string]float64 {
	m := map[string]float64{}
	for _, f := range strings.Fields(os.Getenv("T")) {
		k, v, _ := strings.Cut(f, "=")
		m[k], _ = strconv.ParseFloat(v, 64)
	}
	return m
}()

func tune(k string, d float64) float64 {
	if v, ok := tuned[k]; ok {
		return v
	}
	return d
}
