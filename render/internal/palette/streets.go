package palette

import "image/color"

// Streets names the colours of a street map. They are pale or dim, and far from those of routes.
type Streets struct {
	Land, Built, Works, Green, Wood, Sand, Water, Building, Runway, Path, Rail, Border color.NRGBA
	// Roads holds the middle and the edge of minor roads, main roads and motorways.
	Roads [3][2]color.NRGBA
	// The colours of the names of towns, of lesser places and streets, and of water.
	TownName, StreetName, WaterName color.NRGBA
}

// Streets returns the theme's street map.
func (t Theme) Streets() Streets {
	if t.Dark {
		return Streets{
			Land: hex(0x1A1E25), Built: hex(0x20252D), Works: hex(0x23252F), Green: hex(0x1D2926), Wood: hex(0x1B2C26), Sand: hex(0x282822),
			Water: hex(0x152F47), Building: hex(0x2A303A), Runway: hex(0x303642), Path: hex(0x333A45), Rail: hex(0x474E5B), Border: hex(0x625B78),
			Roads:    [3][2]color.NRGBA{{hex(0x373E4B), hex(0x191D24)}, {hex(0x48505F), hex(0x171B21)}, {hex(0x5D5D62), hex(0x171B21)}},
			TownName: hex(0xB4BDCB), StreetName: hex(0x939DAD), WaterName: hex(0x6A95BA),
		}
	}
	return Streets{
		Land: hex(0xF5F4F0), Built: hex(0xECEAE5), Works: hex(0xE9E6E8), Green: hex(0xE4EEDB), Wood: hex(0xD9E8D2), Sand: hex(0xF4EDD8),
		Water: hex(0xBEDAEA), Building: hex(0xDFDCD5), Runway: hex(0xDDDDE2), Path: hex(0xD2CEC4), Rail: hex(0xB7B8BE), Border: hex(0xB6A9C2),
		Roads:    [3][2]color.NRGBA{{hex(0xFFFFFF), hex(0xD8D5CD)}, {hex(0xFFFBEB), hex(0xCFC4A4)}, {hex(0xFAECCE), hex(0xD6BF96)}},
		TownName: hex(0x505966), StreetName: hex(0x6B727D), WaterName: hex(0x4F84A6),
	}
}
