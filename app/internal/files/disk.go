package files

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"milkrun/app/internal/system"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 200_000_000

var (
	errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxSize/1_000_000)
	errHeld     = errors.New("it is open in another program, such as Excel; close it there and try again")
)

// ReadFile returns a file's bytes, unless there are more than MaxSize. Its errors name the file.
func ReadFile(path string) ([]byte, error) { return readFile(path, func([]byte) error { return nil }) }

// readFile shows the start of the file to vet, which may refuse it before the rest is read.
func readFile(path string, vet func(head []byte) error) (data []byte, err error) {
	defer func() { err = Named(path, err) }()
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder, not a file")
	case info.Size() > MaxSize:
		return nil, errTooLarge
	}
	in := bufio.NewReaderSize(io.LimitReader(f, MaxSize+1), 1<<14)
	head, _ := in.Peek(in.Size()) // a short file ends early, and any other error comes again below
	if err := vet(head); err != nil {
		return nil, err
	}
	all := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := all.ReadFrom(in); err != nil {
		return nil, err
	}
	if all.Len() > MaxSize {
		return nil, errTooLarge
	}
	return all.Bytes(), nil
}

// Named puts the path before an error, in place of any path that the system put there.
func Named(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	if system.Held(err) {
		err = errHeld
	}
	return fmt.Errorf("%s: %w", path, err)
}

// WriteFile replaces a file with what write produces, all at once: after any failure the old file is whole and
// nothing else is left. A link is followed, and the file keeps its permissions. Its errors name the file.
func WriteFile(path string, write func(io.Writer) error) error {
	if err := replace(path, write); err != nil {
		return fmt.Errorf("cannot write %w", Named(path, err))
	}
	return nil
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil {
		// Opening the old file shows whether it is read-only, which renaming would not.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		defer f.Close()
		if !old.Mode().IsRegular() { // a device or a pipe cannot be replaced
			return buffered(f, write)
		}
		f.Close()
	}
	// Only a link is resolved: on a network, the folders above the file may be closed to the user.
	if link, err := os.Lstat(path); err == nil && old != nil && link.Mode()&fs.ModeSymlink != 0 {
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	temp, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".milkrun-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	defer temp.Close()
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(temp, write); err != nil {
		return err
	}
	if err := errors.Join(temp.Sync(), temp.Close()); err != nil {
		return err
	}
	err = os.Rename(temp.Name(), path)
	if runtime.GOOS == "windows" && old != nil && errors.Is(err, fs.ErrPermission) { // The file could be written, so a reader has it.
		return errHeld
	}
	return err
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(w, 1<<16)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}
