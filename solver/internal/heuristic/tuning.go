package heuristic

var (
	tPenStep, tPenShare, tPenPeriod     = 0.2, 0.6, 0.5
	tMaxString, tRemoved, tWhole, tBeta = 10.0, 10.0, 1.0, 10.0
	tOpen, tAll, tReconnect, tMend      = 1.0, 10.0, 5.0, 10.0
	tElite, tGift, tFlip, tAround       = 3.0, 12.0, 30.0, 5.0
	tFound, tPatience, tChild           = 0.4, 0.4, 15.0
	tHot, tWarm, tCold                  = 0.5, 0.15, 0.03
	tSlice, tBigHot, tBigMax, tBigCold  = 20.0, 0.3, 0.6, 0.02
	tDistrict, tDistRoutes, tLast       = 300.0, 6.0, 30.0
	tEvolve, tSize                      = 15.0, 2.0
)
