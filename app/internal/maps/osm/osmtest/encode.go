package osmtest

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"milkrun/app/internal/maps/osm/extract"
)

// Encode returns an extract in the .osm.pbf format, as its blocks. Its nodes are written one by one and not densely, which
// is the rarer way.
func Encode(data *extract.Data) [][]byte {
	e := &encoder{blocks: [][]byte{frame("OSMHeader", message{}.bytes(4, []byte("OsmSchema-V0.6")))}}
	tags := map[int32]extract.Tags{}
	for _, node := range data.Tagged {
		tags[node.Index] = append(tags[node.Index], node.Tags...)
	}
	for i, p := range data.At {
		at, grains := p.Globe(), func(degrees float64) uint64 { return protowire.EncodeZigZag(int64(math.Round(degrees * 1e7))) }
		e.add(1, e.tagged(protowire.EncodeZigZag(id(int32(i))), tags[int32(i)]).number(8, grains(at.Lat)).number(9, grains(at.Lon)))
	}
	e.flush()
	for i, way := range data.Ways {
		e.add(3, e.tagged(uint64(id(int32(i))), way.Tags).bytes(8, differences(way.Nodes)))
	}
	e.flush()
	for i, r := range data.Relations {
		var roles, kinds []byte
		var indices []int32
		for _, m := range r.Members {
			roles, kinds, indices = e.text(roles, m.Role), append(kinds, byte(protowire.EncodeBool(m.IsWay))), append(indices, m.Index)
		}
		e.add(4, e.tagged(uint64(id(int32(i))), r.Tags).bytes(8, roles).bytes(9, differences(indices)).bytes(10, kinds))
	}
	e.flush()
	return e.blocks
}

// File returns the whole of what Encode does.
func File(data *extract.Data) []byte { return bytes.Join(Encode(data), nil) }

// id leaves 1 for what is missing.
func id(index int32) int64 { return int64(index) + 2 }

func differences(indices []int32) []byte {
	var packed []byte
	var last int64
	for _, index := range indices {
		packed, last = protowire.AppendVarint(packed, protowire.EncodeZigZag(id(index)-last)), id(index)
	}
	return packed
}

type message []byte

func (m message) number(field protowire.Number, value uint64) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), value)
}

func (m message) bytes(field protowire.Number, value []byte) message {
	return protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), value)
}

func frame(kind string, block message) []byte {
	var packed bytes.Buffer
	w, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	_, _ = w.Write(block) // to memory
	_ = w.Close()
	blob := message{}.number(2, uint64(len(block))).bytes(3, packed.Bytes())
	header := message{}.bytes(1, []byte(kind)).number(3, uint64(len(blob)))
	return append(append(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header...), blob...)
}

// encoder holds the finished blocks, and the strings and elements of the next.
type encoder struct {
	blocks       [][]byte
	numbers      map[string]uint64
	table, group message
	count        int
}

// text appends a string's number in the block.
func (e *encoder) text(packed []byte, s string) []byte {
	if e.numbers == nil {
		e.numbers, e.table = map[string]uint64{"": 0}, message{}.bytes(1, nil)
	}
	if _, known := e.numbers[s]; !known {
		e.numbers[s], e.table = uint64(len(e.numbers)), e.table.bytes(1, []byte(s))
	}
	return protowire.AppendVarint(packed, e.numbers[s])
}

func (e *encoder) tagged(id uint64, tags extract.Tags) message {
	var keys, values []byte
	for i := 0; i < len(tags); i += 2 {
		keys, values = e.text(keys, tags[i]), e.text(values, tags[i+1])
	}
	if keys == nil {
		return message{}.number(1, id)
	}
	return message{}.number(1, id).bytes(2, keys).bytes(3, values)
}

func (e *encoder) add(field protowire.Number, element message) {
	const full = 8000
	if e.group, e.count = e.group.bytes(field, element), e.count+1; e.count == full {
		e.flush()
	}
}

func (e *encoder) flush() {
	if e.count > 0 {
		e.text(nil, "")
		*e = encoder{blocks: append(e.blocks, frame("OSMData", message{}.bytes(1, e.table).bytes(2, e.group)))}
	}
}
