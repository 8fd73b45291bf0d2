package canvas

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// SVG writes a self-contained drawing whose text stays text.
type SVG struct {
	state
	out   bytes.Buffer
	group box // the clip of the open group
	clips int
	err   error
}

var _ Canvas = (*SVG)(nil)

// NewSVG starts a drawing of a size in pixels, with scale pixels to a point.
func NewSVG(width, height, scale float64, title string) *SVG {
	s := &SVG{}
	s.reset(width, height, scale)
	s.group = s.clip
	fmt.Fprintf(&s.out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g"
 font-family="'Liberation Sans', Arial, Helvetica, sans-serif" stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">
<title>`, width, height)
	s.text(title)
	s.out.WriteString("</title>\n<g>\n")
	return s
}

// Finish writes the drawing.
func (s *SVG) Finish(w io.Writer) error {
	if s.err != nil {
		return s.err
	}
	s.out.WriteString("</g>\n</svg>\n")
	_, err := s.out.WriteTo(w)
	return err
}

func (s *SVG) text(text string) {
	s.err = errors.Join(s.err, xml.EscapeText(&s.out, []byte(clean(text))))
}

// short writes a coordinate to a hundredth.
func short(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }

func (b box) attributes() string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, short(b.min.x), short(b.min.y), short(b.max.x-b.min.x), short(b.max.y-b.min.y))
}

// open starts an element, in a new group if the clip has changed.
func (s *SVG) open(element string) {
	if s.clip != s.group {
		s.group = s.clip
		s.clips++
		fmt.Fprintf(&s.out, "</g>\n<clipPath id=\"clip%d\"><rect %s/></clipPath>\n<g clip-path=\"url(#clip%[1]d)\">\n", s.clips, s.clip.attributes())
	}
	s.out.WriteString("<" + element)
}

// paint writes the current colour as the attribute "fill" or "stroke".
func (s *SVG) paint(attribute string) {
	fmt.Fprintf(&s.out, ` %s="#%02x%02x%02x"`, attribute, s.colour.R, s.colour.G, s.colour.B)
	if s.colour.A != 255 {
		fmt.Fprintf(&s.out, ` %s-opacity="%s"`, attribute, short(float64(s.colour.A)/255))
	}
}

func (s *SVG) shape(path vg.Path) {
	if centre, radius, ok := s.circle(path); ok {
		s.open("circle")
		fmt.Fprintf(&s.out, ` cx="%s" cy="%s" r="%s"`, short(centre.x), short(centre.y), short(radius))
		return
	}
	s.open(`path d="`)
	s.trace(path, s)
	s.out.WriteByte('"')
}

func (s *SVG) command(letter byte, points ...xy) {
	s.out.WriteByte(letter)
	for i, p := range points {
		if i > 0 {
			s.out.WriteByte(' ')
		}
		s.out.WriteString(short(p.x) + " " + short(p.y))
	}
}

func (s *SVG) moveTo(p xy)          { s.command('M', p) }
func (s *SVG) lineTo(p xy)          { s.command('L', p) }
func (s *SVG) curveTo(c1, c2, p xy) { s.command('C', c1, c2, p) }
func (s *SVG) closePath()           { s.command('Z') }

// Stroke implements vg.Canvas.
func (s *SVG) Stroke(path vg.Path) {
	if s.width <= 0 {
		return
	}
	s.shape(path)
	s.paint("stroke")
	fmt.Fprintf(&s.out, ` fill="none" stroke-width="%s"`, short(s.length(s.width)))
	if len(s.dash) > 0 {
		fmt.Fprintf(&s.out, ` stroke-dashoffset="%s" stroke-dasharray="%s`, short(s.length(s.dashOffset)), short(s.length(s.dash[0])))
		for _, d := range s.dash[1:] {
			s.out.WriteString(" " + short(s.length(d)))
		}
		s.out.WriteByte('"')
	}
	s.out.WriteString("/>\n")
}

// Fill implements vg.Canvas.
func (s *SVG) Fill(path vg.Path) {
	s.shape(path)
	s.paint("fill")
	s.out.WriteString("/>\n")
}

// FillString implements vg.Canvas.
func (s *SVG) FillString(face font.Face, at vg.Point, text string) {
	p := s.device(at)
	s.open("text")
	fmt.Fprintf(&s.out, ` x="%s" y="%s" font-size="%s"`, short(p.x), short(p.y), short(s.length(face.Font.Size)))
	if isBold(face) {
		s.out.WriteString(` font-weight="bold"`)
	}
	s.paint("fill")
	s.out.WriteByte('>')
	s.text(text)
	s.out.WriteString("</text>\n")
}

// DrawImage embeds the image.
func (s *SVG) DrawImage(rect vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	s.err = errors.Join(s.err, png.Encode(&encoded, pixels(img)))
	s.open("image " + s.overlapping(rect).attributes())
	fmt.Fprintf(&s.out, " preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,%s\"/>\n", base64.StdEncoding.EncodeToString(encoded.Bytes()))
}

// overlapping returns an image's place, a little enlarged so that viewers show no seam between neighbours.
func (s *state) overlapping(rect vg.Rectangle) box {
	b := s.deviceBox(rect)
	b.max = xy{b.max.x + 0.6, b.max.y + 0.6}
	return b
}
