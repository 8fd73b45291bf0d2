package proof

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"reflect"
	"strconv"
	"strings"

	"milkrun/solver/vrp"
)

const magic, version = "milkrun-proof", "1"

// Certificate is a proof as it is stored.
type Certificate struct {
	// Problem is the Hash of the problem.
	Problem string
	Records []Record
}

// Record is one line: a word, and some integers.
type Record struct {
	Word    string
	Numbers []int64
}

// Write writes the certificate as compressed text.
func (c *Certificate) Write(w io.Writer) error {
	packer := gzip.NewWriter(w)
	text := bufio.NewWriter(packer)
	fmt.Fprintln(text, magic, version, c.Problem)
	for _, r := range c.Records {
		_, _ = text.Write(r.Text()) // Flush returns any error.
	}
	return cmp.Or(text.Flush(), packer.Close())
}

// Text returns the record as its line.
func (r Record) Text() []byte { return line(r.Word, r.Numbers...) }

func line(word string, numbers ...int64) []byte {
	text := []byte(word)
	for _, v := range numbers {
		text = strconv.AppendInt(append(text, ' '), v, 10)
	}
	return append(text, '\n')
}

func read(r io.Reader, b *budget) *Certificate {
	const longestLine = 4 << 20
	packed, err := gzip.NewReader(r)
	require(err == nil, "it is not a Milkrun certificate")
	lines := bufio.NewScanner(packed)
	lines.Buffer(nil, longestLine)
	lines.Scan()
	head := strings.SplitN(lines.Text(), " ", 3)
	require(len(head) == 3 && head[0] == magic, "it is not a Milkrun certificate")
	require(head[1] == version, "it has version %.10q, and this Milkrun reads version %s", head[1], version)
	require(len(head[2]) == 2*sha256.Size, "it is damaged: its first line does not end in a hash")
	c := &Certificate{Problem: head[2]}
	for lines.Scan() && lines.Err() == nil {
		b.hold(100 + 5*len(lines.Bytes()))
		words := strings.Split(lines.Text(), " ")
		record := Record{strings.Clone(words[0]), make([]int64, len(words)-1)}
		for k, word := range words[1:] {
			if record.Numbers[k], err = strconv.ParseInt(word, 10, 62); err != nil {
				require(false, "line %d: %.30q is not a whole number of at most 61 bits", len(c.Records)+2, word)
			}
		}
		c.Records = append(c.Records, record)
	}
	require(lines.Err() == nil, "it is damaged: %w", lines.Err())
	return c
}

// index returns the record's number at a position, which must be at least low and below end.
func (r Record) index(at, low, end int) int {
	if at >= len(r.Numbers) || r.Numbers[at] < int64(low) || r.Numbers[at] >= int64(end) {
		require(false, "its number %d is missing, or not from %d to %d", at+1, low, end-1)
	}
	return int(r.Numbers[at])
}

// distinct returns the numbers at some positions, each of which must be an index that occurs once.
func (r Record) distinct(from, to, low, end int) (list []int) {
	seen := make([]bool, end)
	for at := from; at < to; at++ {
		i := r.index(at, low, end)
		require(!seen[i], "it has %d twice", i)
		list, seen[i] = append(list, i), true
	}
	return list
}

// Hash names a valid problem by the SHA-256 of all its integers.
func Hash(p *vrp.Problem) string {
	sum := sha256.New()
	spell(sum, "Problem", reflect.ValueOf(*p), p.Nodes())
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// spell writes a line for each part of a value that is not zero, so that a new field changes no older problem's hash.
func spell(w hash.Hash, path string, v reflect.Value, nodes int) {
	if v.IsZero() {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for k := range v.NumField() {
			spell(w, path+"."+v.Type().Field(k).Name, v.Field(k), nodes)
		}
	case reflect.Slice, reflect.Array:
		if v.Len() > 0 || strings.HasSuffix(path, ".Allowed") {
			w.Write(line(path, int64(v.Len())))
		}
		for k := range v.Len() {
			spell(w, path+"."+strconv.Itoa(k), v.Index(k), nodes)
		}
	case reflect.Pointer:
		w.Write(line(path))
		spell(w, path, v.Elem(), nodes)
	case reflect.Interface:
		spellMatrix[vrp.Distance](w, path, v, nodes)
		spellMatrix[vrp.Duration](w, path, v, nodes)
	case reflect.Bool:
		w.Write(line(path, 1))
	default:
		w.Write(line(path, v.Int()))
	}
}

func spellMatrix[T vrp.Distance | vrp.Duration](w hash.Hash, path string, v reflect.Value, nodes int) {
	m, ok := reflect.TypeAssert[vrp.Matrix[T]](v)
	for i := 0; ok && i < nodes; i++ {
		row := make([]int64, nodes)
		for j := range row {
			row[j] = max(leg(m, i, j), vrp.Forbidden)
		}
		w.Write(line(path+"."+strconv.Itoa(i), row...))
	}
}

// leg reads a matrix, which may be nil, between nodes, which may be Nowhere.
func leg[T vrp.Distance | vrp.Duration](m vrp.Matrix[T], from, to int) int64 {
	if m == nil || from == to || from == vrp.Nowhere || to == vrp.Nowhere {
		return 0
	}
	return int64(m.At(from, to))
}
