package osm

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
)

// version must be raised by any change to what is prepared or to how it is laid out. Old caches are then rebuilt, and
// stored legs are not mixed with new ones.
const version = 1

const baseFile = "map"

func roadsFile(p geo.Profile) string { return "roads-" + strings.ReplaceAll(p.String(), " ", "-") }

// cache is where one state of an extract is kept prepared: maps/<the extract's path, hashed>/<stamp>.
type cache struct {
	extract, dir string
	size         int64
}

func folderOf(extract, cacheDir string) string {
	if cacheDir == "" {
		cacheDir = filepath.Join(os.TempDir(), fmt.Sprintf("milkrun-%d", os.Getuid()))
	}
	hash := sha256.Sum256([]byte(extract))
	return filepath.Join(cacheDir, "maps", fmt.Sprintf("%x", hash[:8]))
}

// Known reports whether this user has opened the extract at an absolute path before. It does not touch that path, which
// may come from someone else's file and name a machine.
func Known(path, cacheDir string) bool {
	_, err := os.Stat(folderOf(path, cacheDir))
	return err == nil
}

// Prepared reports whether the cache seems to hold all that Open would need, so that it will be quick.
func Prepared(path, cacheDir string, profiles []geo.Profile) bool {
	c, err := newCache(path, cacheDir)
	lacks := func(name string) bool {
		_, err := os.Stat(filepath.Join(c.dir, name))
		return err != nil
	}
	return err == nil && !lacks(baseFile) && !slices.ContainsFunc(profiles, func(p geo.Profile) bool { return lacks(roadsFile(p.OrCar())) })
}

func newCache(path, cacheDir string) (cache, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return cache{}, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return cache{}, errors.New("there is no such file")
	case err != nil:
		return cache{}, errors.Unwrap(err)
	case !info.Mode().IsRegular():
		return cache{}, errors.New("it is not a file")
	}
	return cache{path, filepath.Join(folderOf(path, cacheDir), stamp(info)), info.Size()}, nil
}

func stamp(info fs.FileInfo) string {
	return fmt.Sprintf("v%d-%d-%d", version, info.Size(), info.ModTime().UnixNano())
}

// fill has a child carry out an order in a folder of its own, and moves its files in only once all are whole.
func (c cache) fill(ctx context.Context, o order, progress maps.Progress) (err error) {
	if err := checkMemory(c.size, memoryInstalled()); err != nil {
		return err
	}
	folder := filepath.Dir(c.dir)
	if err = os.MkdirAll(folder, 0o700); err == nil {
		o.Folder, err = os.MkdirTemp(folder, unfinished)
	}
	if err != nil {
		return fmt.Errorf("there is nowhere to keep it prepared: %w", err)
	}
	defer func() {
		_ = os.RemoveAll(o.Folder)
		_ = os.Remove(folder) // only if it is empty, so that a file that failed is not Known
	}()
	o.Extract, o.Stamp = c.extract, filepath.Base(c.dir)
	if err := o.delegate(ctx, progress); err != nil {
		return err
	}
	c.sweep()
	parts, err := os.ReadDir(o.Folder)
	err = errors.Join(err, os.MkdirAll(c.dir, 0o700))
	for _, part := range parts {
		err = errors.Join(err, os.Rename(filepath.Join(o.Folder, part.Name()), filepath.Join(c.dir, part.Name())))
	}
	return err
}

const unfinished = "unfinished-"

// sweep removes what was prepared from earlier states of the extract, and what a crash left long ago.
func (c cache) sweep() {
	folder := filepath.Dir(c.dir)
	entries, _ := os.ReadDir(folder) // what cannot be removed does no harm
	for _, entry := range entries {
		info, err := entry.Info()
		inUse := err != nil || strings.HasPrefix(entry.Name(), unfinished) && time.Since(info.ModTime()) < 24*time.Hour
		if path := filepath.Join(folder, entry.Name()); path != c.dir && !inUse {
			_ = os.RemoveAll(path)
		}
	}
}
