package osmtest

// Village returns a sketch for tests of the whole program. From Mill Lane 1 to Mill Lane 2 it is 400 m under a low bridge,
// and 600 m around it by Church Road, on which 3 lies. x is far from every road.
func Village(more ...string) *Sketch {
	return Draw("s1a-b2t\n  c3d\n\n\n\n   x", append([]string{
		"s1a highway=residential name=Mill~Lane", "b2t highway=residential name=Mill~Lane", "ac3db highway=residential name=Church~Road",
		"ab highway=residential maxheight=3", "c place=village name=Ashby",
		"1 addr:street=Mill~Lane addr:housenumber=1", "2 addr:street=Mill~Lane addr:housenumber=2",
	}, more...)...)
}
