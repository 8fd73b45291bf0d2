package extract

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The format's own limits on a block.
const maxHeader, maxBlock = 64 << 10, 32 << 20

var (
	errForeign = errors.New("it is not an OpenStreetMap extract in the .osm.pbf format")
	errCut     = errors.New("it is cut short, as by a download that did not finish; download it again")
	errDamaged = errors.New("it is damaged; download it again")
)

// Read reads a file in the .osm.pbf format. Its errors are clauses about "it".
func Read(file io.Reader) (*Data, error) {
	in := bufio.NewReader(file)
	if head, _ := in.Peek(64); len(head) == 0 {
		return nil, errors.New("it is empty")
	} else if bytes.HasPrefix(head, []byte("<?xml")) {
		return nil, fmt.Errorf("%w; if it is one in XML, `osmium cat map.osm -o map.osm.pbf` converts it", errForeign)
	} else if !bytes.Contains(head, []byte("OSMHeader")) {
		return nil, errForeign
	}
	var d decoder
	for number := 1; ; number++ {
		kind, block, err := readBlock(in)
		switch {
		case errors.Is(err, io.EOF):
			return d.finish()
		case err != nil:
		case kind == "OSMHeader":
			err = checkHeader(block)
		case kind == "OSMData":
			err = d.block(block)
		}
		if errors.Is(err, errDamaged) {
			return nil, fmt.Errorf("its block %d is damaged; download it again", number)
		} else if err != nil {
			return nil, err
		}
	}
}

// readBlock returns the next block, unpacked, or io.EOF at the end of the file.
func readBlock(in *bufio.Reader) (kind string, block []byte, err error) {
	if _, err := in.Peek(1); err != nil {
		return "", nil, err
	}
	length, err := readBytes(in, 4, 4)
	if err != nil {
		return "", nil, err
	}
	header, err := readBytes(in, uint64(binary.BigEndian.Uint32(length)), maxHeader)
	if err != nil {
		return "", nil, err
	}
	var w wire
	var size uint64
	for f := range w.fields(header) {
		switch f.number {
		case 1:
			kind = string(f.bytes)
		case 3:
			size = f.value
		}
	}
	blob, err := readBytes(in, size, maxBlock)
	if err != nil {
		return "", nil, err
	}
	for f := range w.fields(blob) {
		switch f.number {
		case 1:
			return kind, f.bytes, w.err
		case 3:
			block, err = inflate(f.bytes)
			return kind, block, err
		case 4, 5, 6, 7:
			return "", nil, errors.New("it is not compressed with zlib, as extracts usually are; `osmium cat` writes a copy that is")
		}
	}
	return "", nil, errDamaged
}

func readBytes(in io.Reader, size, most uint64) ([]byte, error) {
	if size > most {
		return nil, errDamaged
	}
	data := make([]byte, size)
	_, err := io.ReadFull(in, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCut
	}
	return data, err
}

func inflate(packed []byte) ([]byte, error) {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, errDamaged
	}
	block := bytes.NewBuffer(make([]byte, 0, 3*len(packed)))
	if n, err := block.ReadFrom(io.LimitReader(r, maxBlock+1)); err != nil || n > maxBlock {
		return nil, errDamaged
	}
	return block.Bytes(), nil
}

func checkHeader(block []byte) error {
	const requiredFeature = 4
	var w wire
	for f := range w.fields(block) {
		if f.number == requiredFeature && !slices.Contains([]string{"OsmSchema-V0.6", "DenseNodes"}, string(f.bytes)) {
			return fmt.Errorf("it needs the feature %.40q, which a plain extract of today's map does not", f.bytes)
		}
	}
	return w.err
}
