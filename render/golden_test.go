package render_test

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"milkrun/render"
)

var update = flag.Bool("update", false, "rewrite the golden pictures in testdata")

const galleryWidth, galleryHeight = 840, 520

func styleOf(name string) render.Style { return render.Style{Dark: strings.HasSuffix(name, "dark")} }

func written(t *testing.T, format render.Format, picture render.Picture, style render.Style) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := render.Write(&out, format, picture, galleryWidth, galleryHeight, style); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decoded(t *testing.T, data []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// through pipes data through a program, and skips the test if that is not installed.
func through(t *testing.T, data []byte, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(data), &complaints
	out, err := cmd.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %s", program, err, &complaints)
	}
	return out
}

// differing counts the squares of the given side in which two images differ, on average, by more than tolerance in
// some channel.
func differing(a, b image.Image, side, tolerance int) int {
	count := 0
	for y := 0; y+side <= a.Bounds().Dy(); y += side {
		for x := 0; x+side <= a.Bounds().Dx(); x += side {
			var red, green, blue int
			for i := range side * side {
				r1, g1, b1, _ := a.At(x+i%side, y+i/side).RGBA()
				r2, g2, b2, _ := b.At(x+i%side, y+i/side).RGBA()
				red, green, blue = red+int(r1)-int(r2), green+int(g1)-int(g2), blue+int(b1)-int(b2)
			}
			if max(red, -red, green, -green, blue, -blue) > tolerance*257*side*side {
				count++
			}
		}
	}
	return count
}

func TestPicturesMatchTheirGoldenFiles(t *testing.T) {
	for name, picture := range gallery() {
		t.Run(name, func(t *testing.T) {
			got, path := written(t, render.PNG, picture, styleOf(name)), filepath.Join("testdata", name+".png")
			if *update {
				if err := os.WriteFile(path, got, 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if n := differing(decoded(t, got), decoded(t, want), 1, 24); n > 20 {
				t.Errorf("%d pixels differ from %s; if that is meant, run go test ./render -update", n, path)
			}
		})
	}
}

func TestViewersShowSVGAndPDFAsThePNGLooks(t *testing.T) {
	viewers := map[render.Format][]string{render.SVG: {"rsvg-convert"}, render.PDF: {"pdftoppm", "-png", "-r", "96", "-singlefile", "-"}}
	for _, name := range []string{"figure", "streets-dark", "editing", "bounds"} {
		for format, viewer := range viewers {
			t.Run(name+"."+string(format), func(t *testing.T) {
				picture, style := gallery()[name], styleOf(name)
				shown := decoded(t, through(t, written(t, format, picture, style), viewer[0], viewer[1:]...))
				if n := differing(decoded(t, written(t, render.PNG, picture, style)), shown, 10, 40); n > 4 {
					t.Errorf("%d squares of 10 pixels differ from the PNG", n)
				}
			})
		}
	}
}
