package text

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestTextComesBackFromEveryEncoding(t *testing.T) {
	const many = "name,x\nCafé Ωμέγα Жук,1\n"
	for _, c := range []struct {
		as         encoding.Encoding
		name, text string
	}{
		{unicode.UTF8, "UTF-8", many},
		{unicode.UTF8BOM, "UTF-8", many},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16", many},
		{unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16", many},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16", many},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16", many},
		{utf32.UTF32(utf32.BigEndian, utf32.UseBOM), "UTF-32", many},
		{charmap.Windows1252, "Windows-1252", "Café Müller’s, Señor Søren, Crème à l’Açaí, 5 €"},
		{charmap.Windows1252, "Windows-1252", "Bäckerei Größe"},
		{charmap.Windows1252, "Windows-1252", "Boîte à pain, São João"},
		{charmap.Windows1250, "Windows-1250", "Łódź, Świętokrzyska, Plzeň, Dvořák"},
		{charmap.Windows1251, "Windows-1251", "name\nПекарня на Тверской, Молоко и сыр"},
		{charmap.Windows1251, "Windows-1251", "МОСКВА,ТУЛА,Тверь"},
		{japanese.ShiftJIS, "Windows-932", "name\n山田商店,東京ベーカリー"},
		{korean.EUCKR, "Windows-949", "name\n서울 식당,부산 마트"},
		{simplifiedchinese.GBK, "Windows-936", "name\n北京仓库,上海商店"},
		{charmap.Windows1253, "Windows-1253", "name\nΦούρνος Παπαδόπουλος, Καφενείο της Αθήνας"},
	} {
		data, err := c.as.NewEncoder().Bytes([]byte(c.text))
		if err != nil {
			t.Fatal(err)
		}
		if text, name, err := Decode(data); text != c.text || name != c.name || err != nil {
			t.Errorf("%q in %s came back as %q in %s, %v", c.text, c.name, text, name, err)
		}
	}
}

func TestAStrayByteSpoilsNothingElse(t *testing.T) {
	if text, name, err := Decode([]byte("Zoë,Caf\xe9\x00,Łódź")); text != "Zoë,Café,Łódź" || !Guessed(name) || err != nil {
		t.Errorf("got %q in %s, %v", text, name, err)
	}
}

func TestLineEndsAreMadeAlikeAndBinaryIsRefused(t *testing.T) {
	if text, name, _ := Decode([]byte("a\r\nb\rc\n\x1a")); text != "a\nb\nc\n" || Guessed(name) {
		t.Errorf("got %q in %s", text, name)
	}
	if _, _, err := Decode([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")); err == nil {
		t.Error("a picture was taken for text")
	}
}
