package heuristic

var (
	tBigHot, tBigMax, tBigCold, tEvolve, tSize, tFound = 0.6, 0.6, 0.02, 5.0, 4.5, 0.25
)
