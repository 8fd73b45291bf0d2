package vroom

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"milkrun/app/internal/scenario"
)

// reading holds the first error in a file, after which values are zero, and every object that has been opened.
type reading struct {
	err     error
	objects []*object
}

// object is a JSON object whose keys are crossed off as they are read, so that none can pass unnoticed.
type object struct {
	*reading
	// kind names such objects, as in "a job", and where names this one.
	kind, where string
	unread      map[string]json.RawMessage
}

func (r *reading) open(data json.RawMessage, kind, where string) *object {
	o := &object{reading: r, kind: kind, where: where}
	if data != nil && json.Unmarshal(data, &o.unread) != nil {
		o.fail("this must be an object, in { }")
	}
	maps.DeleteFunc(o.unread, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	r.objects = append(r.objects, o)
	return o
}

// ignored lists the keys that were not read, once for each kind of object.
func (r *reading) ignored() (list []string) {
	seen := map[string]bool{}
	for _, o := range r.objects {
		for _, key := range slices.Sorted(maps.Keys(o.unread)) {
			if text := fmt.Sprintf("%.40q in %s", key, o.kind); !seen[text] {
				list, seen[text] = append(list, text), true
			}
		}
	}
	return list
}

func (o *object) fail(format string, values ...any) {
	if o.err == nil {
		if o.err = fmt.Errorf(format, values...); o.where != "" {
			o.err = fmt.Errorf("%s: %w", o.where, o.err)
		}
	}
}

func (o *object) has(key string) bool { return o.unread[key] != nil }

func (o *object) need(keys ...string) {
	for _, key := range keys {
		if !o.has(key) {
			o.fail("%q is missing", key)
		}
	}
}

func (o *object) refuse(key, because string) {
	o.fail("Milkrun cannot honour %q%s, and will not solve the problem without it", key, because)
}

func (o *object) take(key string) json.RawMessage {
	data := o.unread[key]
	delete(o.unread, key)
	return data
}

// value is what a key may hold.
type value interface {
	whole | []whole | [][]whole | float64 | []*float64 | string | map[string]whole | []json.RawMessage
}

// get reads a key that should have a shape, and reports whether it was there.
func get[T value](o *object, key, shape string) (v T, given bool) {
	data := o.take(key)
	if data != nil && json.Unmarshal(data, &v) != nil {
		o.fail("%q must be %s, not %.40s", key, shape, strings.Join(strings.Fields(string(data)), " "))
		return *new(T), false
	}
	return v, data != nil
}

// whole is a number without a sign or a fraction. Unlike Go's own, it is never null.
type whole uint64

func (w *whole) UnmarshalJSON(data []byte) error {
	n, err := strconv.ParseUint(string(data), 10, 64)
	if err != nil {
		if f, bad := strconv.ParseFloat(string(data), 64); bad == nil && f >= 0 && f < 1<<53 && f == math.Trunc(f) {
			n, err = uint64(f), nil
		}
	}
	*w = whole(n)
	return err
}

func (w whole) String() string { return strconv.FormatUint(uint64(w), 10) }

func (w whole) number() scenario.Number { return scenario.Int(int(min(w, math.MaxInt64))) }

func (o *object) whole(key string) (whole, bool) {
	return get[whole](o, key, "a whole number from 0 up")
}

func (o *object) wholes(key string) ([]whole, bool) {
	return get[[]whole](o, key, "a list of whole numbers from 0 up")
}

func (o *object) text(key string) string {
	text, _ := get[string](o, key, "a text")
	return text
}

// id reads the id, by which errors then name the object.
func (o *object) id(noun string) whole {
	o.need("id")
	id, _ := o.whole("id")
	o.where = noun + " " + id.String()
	return id
}

func (o *object) child(key, kind string) *object { return o.open(o.take(key), kind, o.where) }

func (o *object) list(key, kind string) []*object {
	items, _ := get[[]json.RawMessage](o, key, "a list")
	list := make([]*object, len(items))
	for at, item := range items {
		where := fmt.Sprintf("entry %d of %q", at+1, key)
		if o.where != "" {
			where = o.where + ", " + where
		}
		list[at] = o.open(item, kind, where)
	}
	return list
}
