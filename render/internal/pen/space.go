package pen

import "math"

// cell is the side of the squares in which Space keeps account.
const cell = 3

// Space records which parts of a frame are taken, so that labels can keep clear of each other.
type Space struct {
	frame   Box
	origin  Point
	columns int
	taken   []bool
}

// Reset frees the whole frame. The squares line up with anchor, so that labels keep their places while a map pans.
func (s *Space) Reset(frame Box, anchor Point) {
	s.frame = frame
	s.origin = Point{anchor.X - cell*math.Ceil(anchor.X/cell), anchor.Y - cell*math.Ceil(anchor.Y/cell)}
	s.columns = int(frame.W/cell) + 3
	s.taken = append(s.taken[:0], make([]bool, s.columns*(int(frame.H/cell)+3))...)
}

// cells returns the columns and rows that the part of b within the frame touches, the ends excluded.
func (s *Space) cells(b Box) (left, top, right, bottom int) {
	index := func(at, limit, origin float64) int { return int(min(max(min(at, limit)-origin, 0), limit+cell) / cell) }
	return index(b.X, s.frame.W, s.origin.X), index(b.Y, s.frame.H, s.origin.Y),
		index(b.X+b.W, s.frame.W, s.origin.X) + 1, index(b.Y+b.H, s.frame.H, s.origin.Y) + 1
}

// Take marks a box as taken.
func (s *Space) Take(b Box) {
	left, top, right, bottom := s.cells(b)
	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			s.taken[y*s.columns+x] = true
		}
	}
}

// Crowding returns the share of a box that is taken, or 1 if it leaves the frame.
func (s *Space) Crowding(b Box) float64 {
	if !s.frame.Contains(Point{b.X, b.Y}) || !s.frame.Contains(Point{b.X + b.W, b.Y + b.H}) {
		return 1
	}
	left, top, right, bottom := s.cells(b)
	count := 0
	for y := top; y < bottom; y++ {
		for _, taken := range s.taken[y*s.columns+left : y*s.columns+right] {
			if taken {
				count++
			}
		}
	}
	return float64(count) / float64((right-left)*(bottom-top))
}

// Claim takes a box if it is free, and reports whether it was.
func (s *Space) Claim(b Box) bool {
	if s.Crowding(b) > 0 {
		return false
	}
	s.Take(b)
	return true
}
