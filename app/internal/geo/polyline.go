package geo

import "math"

// Shapes are stored in Google's encoded polyline format at six decimals: each coordinate is the zig-zag difference from
// the one before, in five-bit groups offset by 63, with bit 5 set on all but the last.
const polylineScale = 1e6

func encodePolyline(points []Point) string {
	var text []byte
	var last [2]int64
	for _, p := range points {
		for axis, degrees := range [2]float64{p.Lat, p.Lon} {
			now := int64(math.Round(degrees * polylineScale))
			step := now - last[axis]
			last[axis] = now
			bits := step<<1 ^ step>>63
			for ; bits >= 32; bits >>= 5 {
				text = append(text, byte(bits&31|32)+63)
			}
			text = append(text, byte(bits)+63)
		}
	}
	return string(text)
}

func decodePolyline(text string) ([]Point, bool) {
	var points []Point
	var last [2]int64
	var bits int64
	axis, shift := 0, 0
	for _, c := range []byte(text) {
		if c < 63 || c > 126 || shift > 30 {
			return nil, false
		}
		bits |= int64((c-63)&31) << shift
		if shift += 5; c-63 >= 32 {
			continue
		}
		last[axis] += bits>>1 ^ -(bits & 1)
		if axis == 1 {
			p := Point{float64(last[0]) / polylineScale, float64(last[1]) / polylineScale}
			if !p.Valid() {
				return nil, false
			}
			points = append(points, p)
		}
		axis, shift, bits = 1-axis, 0, 0
	}
	return points, axis == 0 && shift == 0 && len(points) > 0
}
