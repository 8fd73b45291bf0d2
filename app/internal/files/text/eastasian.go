package text

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// eastAsian recognises the two-byte Windows code pages by where each keeps its everyday characters, and by these
// standing next to each other, which accented letters seldom do. Otherwise it returns nil.
func eastAsian(data []byte) (string, encoding.Encoding) {
	var pairs, adjacent, shifted, hangul, hanzi, low int
	for at, end := 0, -1; at+1 < min(len(data), sample); at++ {
		lead, trail := data[at], data[at+1]
		if lead < 0x80 {
			continue
		}
		if pairs++; at == end {
			adjacent++
		}
		switch {
		case lead >= 0x81 && lead <= 0x98 && trail >= 0x40:
			shifted++
		case lead >= 0xa1 && lead <= 0xd7 && trail >= 0xa1:
			if hanzi++; lead <= 0xc8 {
				hangul++
			}
			if min(lead, trail) < 0xc0 { // Cyrillic and Greek capitals lie above
				low++
			}
		}
		at++
		end = at + 1
	}
	switch most := func(count int) bool { return 20*count >= 19*pairs }; {
	case pairs < 3 || 5*adjacent < 2*pairs:
	case most(shifted):
		return "Windows-932", japanese.ShiftJIS
	case most(hangul) && 4*low >= pairs:
		return "Windows-949", korean.EUCKR
	case most(hanzi) && 4*low >= pairs:
		return "Windows-936", simplifiedchinese.GBK
	}
	return "", nil
}
