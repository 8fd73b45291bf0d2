package extract

import (
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// wire reads protocol buffers, and remembers whether any was malformed.
type wire struct{ err error }

// field is one field of a message. bytes holds a nested message, a string, or the encoding of one or more numbers.
type field struct {
	number protowire.Number
	value  uint64
	bytes  []byte
}

func (w *wire) fields(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 {
			number, kind, length := protowire.ConsumeField(message)
			if length < 0 {
				w.err = errDamaged
				return
			}
			_, _, tag := protowire.ConsumeTag(message)
			f := field{number: number, bytes: message[tag:length]}
			switch kind {
			case protowire.VarintType:
				f.value, _ = protowire.ConsumeVarint(f.bytes)
			case protowire.BytesType:
				f.bytes, _ = protowire.ConsumeBytes(f.bytes)
			}
			if message = message[length:]; !yield(f) {
				return
			}
		}
	}
}

// columns returns the bytes of a message's fields by number, up to the tenth.
func (w *wire) columns(message []byte) (columns [11][]byte) {
	for f := range w.fields(message) {
		if int(f.number) < len(columns) {
			columns[f.number] = f.bytes
		}
	}
	return columns
}

// next takes a number off the front of a packed list.
func (w *wire) next(list *[]byte) uint64 {
	value, length := protowire.ConsumeVarint(*list)
	if length < 0 {
		w.err, *list = errDamaged, nil
		return 0
	}
	*list = (*list)[length:]
	return value
}

// signed is next for numbers that may be negative.
func (w *wire) signed(list *[]byte) int64 { return protowire.DecodeZigZag(w.next(list)) }
