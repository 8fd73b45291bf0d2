package canvas

import (
	"bytes"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/bidi"
	"gonum.org/v1/plot/vg"
)

// shaped is a line of text that the built-in font cannot set letter by letter: it has other scripts, marks that combine,
// or runs from right to left. Lengths are in ems from the start of its baseline.
type shaped struct {
	outline vg.Path
	width   float64
	// runs holds its stretches from left to right, and lacking the letters that no font has.
	runs    []run
	lacking []rune
	glyphs  []placedGlyph
}

// placedGlyph is where a glyph begins in the outline, and how far along the line its middle is.
type placedGlyph struct {
	first  int
	middle float64
}

// run is a stretch in one font and direction, with its characters in the order in which they are seen.
type run struct {
	text     string
	x, width float64
}

// shaper sets text with HarfBuzz, in the built-in font where that has the letter and else in one of the system's.
type shaper struct {
	sync.Mutex
	query     fontscan.Query
	own       map[bool]*font.Face
	bold      bool
	segmenter shaping.Segmenter
	harfbuzz  shaping.HarfbuzzShaper
	lines     map[lineKey]*shaped
}

type lineKey struct {
	text string
	bold bool
}

// shapingSize is the size at which text is shaped. It is large, since advances come back rounded.
const shapingSize = 1000

// systemFonts are looked through only once some text needs them.
var systemFonts = sync.OnceValue(func() *fontscan.FontMap {
	fonts := fontscan.NewFontMap(log.New(io.Discard, "", 0))
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = os.TempDir()
	}
	_ = fonts.UseSystemFonts(filepath.Join(cache, "milkrun")) // without them, letters are reported as lacking
	return fonts
})

var theShaper = sync.OnceValue(func() *shaper {
	s := &shaper{own: map[bool]*font.Face{}}
	var err error
	for bold, ttf := range map[bool][]byte{false: liberationsansregular.TTF, true: liberationsansbold.TTF} {
		if s.own[bold], err = font.ParseTTF(bytes.NewReader(ttf)); err != nil {
			panic("the built-in font is damaged: " + err.Error())
		}
	}
	return s
})

// shape returns nil for clean text that needs no shaping.
func shape(text string, bold bool) *shaped {
	if !strings.ContainsFunc(text, func(r rune) bool { return !typefaceOf(bold).plain(r) }) {
		return nil
	}
	return shapeAny(text, bold)
}

func shapeAny(text string, bold bool) *shaped {
	const mostLines = 4000 // the cache starts afresh beyond this
	s, key := theShaper(), lineKey{text, bold}
	s.Lock()
	defer s.Unlock()
	if s.lines == nil || len(s.lines) >= mostLines {
		s.lines = map[lineKey]*shaped{}
	}
	if s.lines[key] == nil {
		s.lines[key] = s.set([]rune(text), bold)
	}
	return s.lines[key]
}

// ResolveFace implements shaping.Fontmap.
func (s *shaper) ResolveFace(r rune) *font.Face {
	if !draws(s.own[s.bold], r) {
		systemFonts().SetQuery(s.query)
		if face := systemFonts().ResolveFace(r); face != nil && draws(face, r) {
			return face
		}
	}
	return s.own[s.bold]
}

// draws reports whether a font has an outline for a character, unlike one of coloured bitmaps.
func draws(face *font.Face, r rune) bool {
	glyph, ok := face.NominalGlyph(r)
	if ok {
		_, ok = face.GlyphData(glyph).(font.GlyphOutline)
	}
	return ok
}

func (s *shaper) set(text []rune, bold bool) *shaped {
	line, query := new(shaped), fontscan.Query{Families: []string{"Noto Sans", fontscan.SansSerif}}
	if s.bold = bold; bold {
		query.Aspect.Weight = font.WeightBold
	}
	s.query = query
	for i, r := range text {
		if !unicode.In(r, unicode.Cf, unicode.Variation_Selector) && !draws(s.ResolveFace(r), r) {
			line.lacking, text[i] = append(line.lacking, r), missing
		}
	}
	whole := shaping.Input{Text: text, RunEnd: len(text), Size: fixed.I(shapingSize), Direction: di.DirectionLTR}
	if first := slices.IndexFunc(text, func(r rune) bool { return leftToRight(r) || rightToLeft(r) }); first >= 0 && rightToLeft(text[first]) {
		whole.Direction = di.DirectionRTL
	}
	for _, part := range inVisualOrder(s.segmenter.Split(whole, s), whole.Direction == di.DirectionRTL) {
		out, seen := s.harfbuzz.Shape(part), slices.Clone(text[part.RunStart:part.RunEnd])
		if part.Direction == di.DirectionRTL {
			slices.Reverse(seen)
		}
		start := line.width
		for _, g := range out.Glyphs {
			if outline, ok := out.Face.GlyphData(g.GlyphID).(font.GlyphOutline); ok {
				line.glyphs = append(line.glyphs, placedGlyph{len(line.outline), line.width + ems(g.XAdvance)/2})
				line.add(outline, vg.Point{X: vg.Length(line.width + ems(g.XOffset)), Y: vg.Length(ems(g.YOffset))}, 1/vg.Length(out.Face.Upem()))
			}
			line.width += ems(g.XAdvance)
		}
		line.runs = append(line.runs, run{string(seen), start, line.width - start})
	}
	return line
}

func ems(length fixed.Int26_6) float64 { return float64(length) / 64 / shapingSize }

func leftToRight(r rune) bool {
	p, _ := bidi.LookupRune(r)
	return p.Class() == bidi.L
}

func rightToLeft(r rune) bool {
	p, _ := bidi.LookupRune(r)
	return p.Class() == bidi.R || p.Class() == bidi.AL
}

// inVisualOrder arranges runs from left to right, by rule L2 of Unicode's bidirectional algorithm. The segmenter gives
// directions but no levels, so a run without letters that follows one from right to left is taken to lie within it, as a
// house number does.
func inVisualOrder(runs []shaping.Input, fromRight bool) []shaping.Input {
	levels := make([]int, len(runs))
	for i, r := range runs {
		switch {
		case r.Direction == di.DirectionRTL:
			levels[i] = 1
		case fromRight, i > 0 && levels[i-1] > 0 && !slices.ContainsFunc(r.Text[r.RunStart:r.RunEnd], leftToRight):
			levels[i] = 2
		}
	}
	for level := 2; level > 0; level-- {
		for start, end := 0, 0; start < len(runs); start = end + 1 {
			for end = start; end < len(runs) && levels[end] >= level; {
				end++
			}
			slices.Reverse(runs[start:end])
		}
	}
	return runs
}

func (s *shaped) add(glyph font.GlyphOutline, at vg.Point, scale vg.Length) {
	for _, segment := range glyph.Segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = at.Add(vg.Point{X: vg.Length(arg.X), Y: vg.Length(arg.Y)}.Scale(scale))
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			s.outline.Move(p[0])
		case opentype.SegmentOpLineTo:
			s.outline.Line(p[0])
		case opentype.SegmentOpQuadTo:
			s.outline.QuadTo(p[0], p[1])
		case opentype.SegmentOpCubeTo:
			s.outline.CubeTo(p[0], p[1], p[2])
		}
	}
}

// fill draws the line from the start of its baseline.
func (s *shaped) fill(c Canvas, at vg.Point, size vg.Length) {
	if len(s.outline) > 0 {
		c.Push()
		c.Translate(at)
		c.Scale(float64(size), float64(size))
		c.Fill(s.outline)
		c.Pop()
	}
}

// Lacking returns the letters of a text that no font has.
func Lacking(text string) []rune {
	if line := shape(clean(text), false); line != nil {
		return line.lacking
	}
	return nil
}
