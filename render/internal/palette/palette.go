// Package palette holds the colours of the light and the dark theme.
package palette

import "image/color"

// Theme names the colours of everything but routes.
type Theme struct {
	Dark bool
	// Paper is the background of maps, charts and pages, and Card that of whatever floats above it.
	Paper, Card color.NRGBA
	// Grid is for the faintest lines, and Rule for borders and axes.
	Grid, Rule color.NRGBA
	// Ink is for text, Muted for secondary text, and Stop for stops on no route.
	Ink, Muted, Stop color.NRGBA
	// Accent marks what is chosen, Good what is proved, Caution what is open or old, and Bad what is broken.
	Accent, Good, Caution, Bad color.NRGBA
}

// For returns the dark or the light theme.
func For(dark bool) Theme {
	if dark {
		return Theme{
			Dark: true, Paper: hex(0x14171D), Card: hex(0x242933), Grid: hex(0x20252E), Rule: hex(0x3B4350),
			Ink: hex(0xE8EBF0), Muted: hex(0x9BA5B4), Stop: hex(0x93A0B4),
			Accent: hex(0x6EA0FF), Good: hex(0x3CC99B), Caution: hex(0xF2B13C), Bad: hex(0xFF7A6B),
		}
	}
	return Theme{
		Paper: hex(0xFFFFFF), Card: hex(0xFFFFFF), Grid: hex(0xEEF0F4), Rule: hex(0xCDD3DC),
		Ink: hex(0x1C2330), Muted: hex(0x5F6B7C), Stop: hex(0x64748B),
		Accent: hex(0x2563EB), Good: hex(0x0A8560), Caution: hex(0xB86E00), Bad: hex(0xD1301F),
	}
}

func hex(rgb uint32) color.NRGBA {
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
}

// Mix returns the opaque colour a share t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	channel := func(x, y uint8) uint8 { return uint8(float64(x) + (float64(y)-float64(x))*t + 0.5) }
	return color.NRGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 255}
}

// Alpha returns c with an opacity from 0 to 1.
func Alpha(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity*255 + 0.5)
	return c
}

// On returns white or near black, whichever reads better on c.
func On(c color.NRGBA) color.NRGBA {
	if 299*int(c.R)+587*int(c.G)+114*int(c.B) > 145_000 {
		return hex(0x10141B)
	}
	return hex(0xFFFFFF)
}
