package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func put(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func holds(t *testing.T, path, want string, files int) {
	t.Helper()
	data, err := os.ReadFile(path)
	ok(t, err)
	equal(t, string(data), want)
	entries, err := os.ReadDir(filepath.Dir(path))
	ok(t, err)
	equal(t, len(entries), files)
}

func TestAFailedWriteLeavesTheOldFileWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.sol")
	ok(t, WriteFile(path, put("old")))
	refuses(t, WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		ok(t, err)
		return &fs.PathError{Op: "write", Path: "temporary", Err: syscall.ENOSPC}
	}), "cannot write "+path+": no space left")
	holds(t, path, "old", 1)
	refuses(t, WriteFile(filepath.Join(path+"s", "plan.sol"), put("new")), "no such file or directory")
}

func TestAReadOnlyFolderOrFileIsLeftAlone(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("permissions do not bind root")
	}
	path := filepath.Join(t.TempDir(), "plan.sol")
	ok(t, WriteFile(path, put("old")))
	for _, locked := range []string{path, filepath.Dir(path)} {
		ok(t, os.Chmod(locked, 0o500))
		refuses(t, WriteFile(path, put("new")), "permission denied")
		ok(t, os.Chmod(locked, 0o700))
		holds(t, path, "old", 1)
	}
}

func TestWritingFollowsALinkAndKeepsPermissions(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "real"), filepath.Join(dir, "link")
	ok(t, os.WriteFile(path, nil, 0o600))
	ok(t, os.Symlink(path, link))
	ok(t, WriteFile(link, put("new")))
	holds(t, path, "new", 2)
	info, err := os.Stat(path)
	ok(t, err)
	equal(t, info.Mode(), 0o600)
}

func TestInputPastTheLimitsIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big.vrp")
	ok(t, os.WriteFile(path, []byte("NAME : big\nDIMENSION : 1000000000\n"), 0o600))
	for size, want := range map[int64]string{MaxSize: "line 2: DIMENSION is 1000000000", MaxSize + 1: "limit of 200 MB"} {
		ok(t, os.Truncate(path, size))
		_, err := Open(path)
		refuses(t, err, want)
	}
	_, err := Open(filepath.Dir(path))
	refuses(t, err, "a folder")
	_, err = Open(path + "x")
	equal(t, errors.Is(err, fs.ErrNotExist), true)
	_, err = Open("stops.CSV")
	equal(t, errors.Is(err, ErrTable), true)
}

func TestUnsavedWorkIsOfferedOnlyOnceItsOwnerIsGone(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "recovery")
	a, s := NewAutosave(dir), Samples()[0]
	ok(t, a.Save(Samples()[1], "/plans/a-long-name.milkrun"))
	ok(t, a.Save(s, "/plans/monday.milkrun"))
	equal(t, len(Recoveries(dir)), 0)

	ok(t, a.label.Close()) // as when the process dies
	found := Recoveries(dir)
	if len(found) != 1 || found[0].Title != s.Title || found[0].Path != "/plans/monday.milkrun" {
		t.Fatalf("found %+v", found)
	}
	back, err := found[0].Open()
	ok(t, err)
	equal(t, back.Fingerprint(), s.Fingerprint())
	found[0].Discard()

	b := NewAutosave(dir)
	ok(t, b.Save(s, ""))
	b.Discard()
	entries, err := os.ReadDir(dir)
	ok(t, err)
	equal(t, len(entries), 0)
}
