package flat

// Lists is a list of lists in two slices. The zero value is empty.
type Lists[T any] struct {
	items []T
	ends  []uint32
}

// Add appends a list, and returns its number.
func (l *Lists[T]) Add(items ...T) int32 {
	l.items = append(l.items, items...)
	l.ends = append(l.ends, uint32(len(l.items)))
	return int32(len(l.ends) - 1)
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int32 { return int32(len(l.ends)) }

// At returns a list.
func (l *Lists[T]) At(i int32) []T {
	if i == 0 {
		return l.items[:l.ends[0]:l.ends[0]]
	}
	return l.items[l.ends[i-1]:l.ends[i]:l.ends[i]]
}

// Columns returns what is saved.
func (l *Lists[T]) Columns() []Column { return []Column{Of(&l.items), Of(&l.ends)} }

// Texts numbers distinct strings. The empty string is number 0.
type Texts struct {
	Lists[byte]
	numbers map[string]int32
}

// Number returns a string's number, and adds the string if it is new. It is for building, not for loaded texts.
func (t *Texts) Number(text string) int32 {
	if t.numbers == nil {
		t.numbers = map[string]int32{"": t.Add()}
	}
	number, known := t.numbers[text]
	if !known {
		number = t.Add([]byte(text)...)
		t.numbers[text] = number
	}
	return number
}

// Text returns the string with a number.
func (t *Texts) Text(number int32) string { return string(t.At(number)) }
