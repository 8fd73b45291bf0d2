package files

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"milkrun/app/internal/files/vroom"
)

// jsonError gives an error of the decoder its line, and words that name no Go type.
func jsonError(content string, err error) error {
	at := func(offset int64) line {
		return line{number: 1 + strings.Count(content[:min(int(offset), len(content))], "\n")}
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return at(syntax.Offset).errorf("the JSON is damaged: %v", err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return at(wrong.Offset).errorf("%q cannot be a JSON %s", strings.ReplaceAll(wrong.Field, "Scenario.", ""), wrong.Value)
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return at(int64(max(strings.Index(content, name), 0))).errorf("Milkrun does not know the field %.40s", name)
	}
	if _, rest, ok := strings.Cut(err.Error(), "error decoding string '"); ok { // the decimal library has no error type
		value, _, _ := strings.Cut(rest, "': ")
		return at(int64(max(strings.Index(content, value), 0))).errorf("%.40s is not a number that Milkrun can use", value)
	}
	return err
}

// writeJSON writes a value for people to read too: whatever is short stays on one line, as a stop or a route does.
func writeJSON[T savedFile | resultJSON | vroom.Solution](w io.Writer, value T) error {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	out := indent(compact.Bytes())
	if len(out) > MaxSize {
		return fmt.Errorf("%w, so it could not be opened again", errTooLarge)
	}
	_, err := w.Write(out)
	return err
}

// indent lays out compact JSON, breaking up only the outermost value and those that are long.
func indent(in []byte) []byte {
	out := make([]byte, 0, len(in)+len(in)/8)
	// broken says of each value that is open whether it has a line for each element.
	var broken []bool
	gap := func(space string) {
		if broken[len(broken)-1] {
			space = "\n" + strings.Repeat("  ", len(broken))
		}
		out = append(out, space...)
	}
	for at := 0; at < len(in); at++ {
		switch b := in[at]; b {
		case '"':
			end := stringEnd(in, at)
			out, at = append(out, in[at:end+1]...), end
		case '{', '[':
			out, broken = append(out, b), append(broken, at == 0 || broken[len(broken)-1] && isLong(in[at:]))
			gap("")
		case '}', ']':
			if broken[len(broken)-1] {
				out = append(out, "\n"+strings.Repeat("  ", len(broken)-1)...)
			}
			out, broken = append(out, b), broken[:len(broken)-1]
		case ',':
			out = append(out, b)
			gap(" ")
		case ':':
			out = append(out, ": "...)
		default:
			out = append(out, b)
		}
	}
	return out
}

func stringEnd(in []byte, start int) int {
	at := start + 1
	for ; in[at] != '"'; at++ {
		if in[at] == '\\' {
			at++
		}
	}
	return at
}

// isLong reports whether the list or object that in begins with deserves more than a line. A list of plain short
// values never does.
func isLong(in []byte) bool {
	const width, short = 180, 24
	depth, nested := 0, in[0] == '{'
	for at := 0; !nested || at <= width; at++ {
		switch in[at] {
		case '"':
			end := stringEnd(in, at)
			at, nested = end, nested || end-at > short
		case '{', '[':
			depth, nested = depth+1, nested || at > 0
		case '}', ']':
			if depth--; depth == 0 {
				return false
			}
		}
	}
	return true
}
