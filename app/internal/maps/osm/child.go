package osm

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"

	"milkrun/app/internal/geo"
	"milkrun/app/internal/maps"
	"milkrun/app/internal/maps/osm/atlas"
	"milkrun/app/internal/maps/osm/extract"
	"milkrun/app/internal/maps/osm/flat"
	"milkrun/app/internal/maps/osm/gazetteer"
	"milkrun/app/internal/maps/osm/network"
	"milkrun/app/internal/system"
)

const childArgument = "--prepare-map-as-child"

// order tells the child which parts of an extract to prepare, and where. It comes on its standard input.
type order struct {
	Extract, Stamp, Folder string
	Base                   bool
	Profiles               []geo.Profile
}

// report is a line of the child's standard output.
type report struct {
	Hundredths int
	Failure    string
}

// Main never returns in a child process, and does nothing in any other. A program that calls Open must call it first in
// main, and a test binary in TestMain.
func Main() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	signal.Ignore(os.Interrupt) // A terminal signals both processes, and the parent decides.
	if installed := memoryInstalled(); installed > 0 {
		debug.SetMemoryLimit(int64(installed / 2))
	}
	var o order
	out, told := json.NewEncoder(os.Stdout), -1
	err := json.NewDecoder(os.Stdin).Decode(&o)
	if err == nil {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin) // However the input ends, the parent is gone.
			_ = os.RemoveAll(o.Folder)
			os.Exit(1)
		}()
		err = o.carryOut(func(share float64) {
			if now := int(100 * share); now > told {
				told, _ = now, out.Encode(report{Hundredths: now})
			}
		})
	}
	if err != nil {
		_ = out.Encode(report{Failure: err.Error()})
	}
	os.Exit(0)
}

// delegate has a child carry out the order. Cancelling kills it.
func (o order) delegate(ctx context.Context, progress maps.Progress) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	var said bytes.Buffer
	cmd := exec.CommandContext(ctx, program, childArgument)
	cmd.Stderr = &said
	in, errIn := cmd.StdinPipe()
	out, errOut := cmd.StdoutPipe()
	if err := errors.Join(errIn, errOut); err != nil {
		return err
	}
	if err := system.StartChild(cmd); err != nil {
		return err
	}
	_ = json.NewEncoder(in).Encode(o) // If the child has died, Wait says so.
	var r report
	for reports := json.NewDecoder(out); reports.Decode(&r) == nil && r.Failure == ""; {
		progress.Report(r.Hundredths, 100)
	}
	switch err := cmd.Wait(); {
	case ctx.Err() != nil:
		return ctx.Err()
	case r.Failure != "":
		return errors.New(r.Failure)
	case err != nil:
		return crash(err, said.String())
	}
	return nil
}

// crash explains a child's end. The system kills one that takes too much memory without a word.
func crash(exit error, said string) error {
	cause, _, _ := strings.Cut(said, "\ngoroutine ")
	if cause = strings.TrimSpace(cause); cause == "" || strings.Contains(cause, "out of memory") || strings.Contains(cause, "cannot allocate memory") {
		return fmt.Errorf("preparing it was ended (%w), most likely for lack of memory; %s", exit, smallerExtract)
	}
	return fmt.Errorf("preparing it failed (%w): %.300s", exit, cause)
}

func (o order) carryOut(progress func(share float64)) error {
	// The stages' shares of the time, roughly.
	const reading, indexing, contracting = 1.0, 1.5, 4.0
	done, total := 0.0, reading+contracting*float64(len(o.Profiles))
	if o.Base {
		total += indexing
	}
	stage := func(length float64) func(float64) {
		start := done
		done += length
		return func(share float64) { progress((start + share*length) / total) }
	}
	data, checksum, err := o.read(stage(reading))
	if err != nil {
		return err
	}
	if o.Base {
		indexed := stage(indexing)
		b := &base{checksum: []uint32{checksum}, atlas: atlas.Build(data)}
		indexed(0.5)
		b.gazetteer = gazetteer.Build(data)
		if err := o.save(baseFile, b.Columns()); err != nil {
			return err
		}
	}
	for _, p := range o.Profiles {
		n := network.Build(data, p, stage(contracting))
		if n.Edges() == 0 {
			return fmt.Errorf("it holds no road that a %s may use", p)
		}
		if err := o.save(roadsFile(p), n.Columns()); err != nil {
			return err
		}
	}
	progress(1)
	return nil
}

func (o order) read(progress func(share float64)) (*extract.Data, uint32, error) {
	file, err := os.Open(o.Extract)
	if err != nil {
		return nil, 0, errors.Unwrap(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || stamp(info) != o.Stamp {
		return nil, 0, errors.New("it has changed since it was opened; open it again")
	}
	sum := crc32.NewIEEE()
	data, err := extract.Read(io.TeeReader(file, io.MultiWriter(sum, &meter{size: info.Size(), progress: progress})))
	return data, sum.Sum32(), err
}

// meter reports the share of a size that has been written to it.
type meter struct {
	size, passed int64
	progress     func(share float64)
}

func (m *meter) Write(data []byte) (int, error) {
	m.passed += int64(len(data))
	m.progress(float64(m.passed) / float64(max(m.size, m.passed)))
	return len(data), nil
}

func (o order) save(name string, columns []flat.Column) error {
	file, err := os.Create(filepath.Join(o.Folder, name))
	if err == nil {
		w := bufio.NewWriter(file)
		err = errors.Join(flat.Write(w, columns), w.Flush(), file.Close())
	}
	if err != nil {
		return fmt.Errorf("it could not be kept prepared: %w", err)
	}
	return nil
}
