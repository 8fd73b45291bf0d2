// Package flat saves slices of plain numbers as they lie in memory, so that loading them takes one read and no parsing.
// The files are for a cache on the machine that wrote them: they have its byte order and padding.
package flat

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"unsafe"
)

// Column is a slice that can be saved and loaded.
type Column interface {
	bytes() []byte
	adopt(data []byte)
}

// Of returns the column that is held in a variable. T must hold no pointer, slice or string.
func Of[T any](slice *[]T) Column { return column[T]{slice} }

type column[T any] struct{ slice *[]T }

func (c column[T]) bytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*c.slice))), len(*c.slice)*int(unsafe.Sizeof(*new(T))))
}

func (c column[T]) adopt(data []byte) {
	if *c.slice = nil; len(data) > 0 {
		*c.slice = unsafe.Slice((*T)(unsafe.Pointer(&data[0])), len(data)/int(unsafe.Sizeof(*new(T))))
	}
}

// word is the size of a length and of the checksum, and what columns are aligned to.
const word = 8

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Write writes each column after its length, and then a checksum of it all.
func Write(w io.Writer, columns []Column) error {
	sum := crc32.New(castagnoli)
	both := io.MultiWriter(w, sum)
	for _, c := range columns {
		data := c.bytes()
		for _, part := range [][]byte{binary.NativeEndian.AppendUint64(nil, uint64(len(data))), data, make([]byte, -len(data)&(word-1))} {
			if _, err := both.Write(part); err != nil {
				return err
			}
		}
	}
	return binary.Write(w, binary.NativeEndian, uint64(sum.Sum32()))
}

// ErrDamaged is the error for a file that is not as Write left it.
var ErrDamaged = errors.New("the file is damaged")

// Load fills the columns from a file. They share one block of memory.
func Load(path string, columns []Column) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	end := len(data) - word
	if end < 0 || end%word != 0 || binary.NativeEndian.Uint64(data[end:]) != uint64(crc32.Checksum(data[:end], castagnoli)) {
		return ErrDamaged
	}
	data = data[:end]
	for _, c := range columns {
		if len(data) < word || binary.NativeEndian.Uint64(data) > uint64(len(data)-word) {
			return ErrDamaged
		}
		size := int(binary.NativeEndian.Uint64(data))
		c.adopt(data[word : word+size])
		data = data[word+size+(-size&(word-1)):]
	}
	if len(data) > 0 {
		return ErrDamaged
	}
	return nil
}
