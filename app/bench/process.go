package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
)

// answer is what a solve printed, and what it cost to get.
type answer struct {
	Status   string
	ProvedBy string `json:"proved_by"`
	Cost     *float64
	Bound    *float64
	Seconds  float64
	Trace    []struct {
		Seconds float64
		Cost    *float64
	}
	Stats struct {
		SeparationCalls int `json:"separation_calls"`
		Cuts            int
	}
	Routes []struct{ Duration, Waiting float64 }
	// Vehicles is how a peer gives the number of routes.
	Vehicles int
	usage
}

func (a answer) routes() int { return max(len(a.Routes), a.Vehicles) }

func (a answer) tooManyRoutes(in instance) bool { return in.routes > 0 && a.routes() > in.routes }

// usage describes a process that has ended.
type usage struct {
	// cpu is the processor time of the process and its child.
	wall, cpu time.Duration
	// memory is the peak resident size of the process or of its child, whichever is larger.
	memory int64
	exit   int
}

// measure runs the command to its end. If given, meanwhile is called once it has started.
func measure(cmd *exec.Cmd, meanwhile func(began time.Time)) (usage, error) {
	forgetPeak()
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return usage{}, err
	}
	if meanwhile != nil {
		meanwhile(began)
	}
	if err := cmd.Wait(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		return usage{}, err
	}
	u := usage{wall: time.Since(began), exit: cmd.ProcessState.ExitCode()}
	u.memory, u.cpu = consumed(cmd.ProcessState)
	return u, nil
}

// path returns a file that Milkrun can open for the instance.
func (b *bench) path(in instance) (string, error) {
	file := in.file
	if !filepath.IsAbs(file) {
		file = filepath.Join(b.data, file)
	}
	if strings.HasPrefix(in.file, "hfvrp/") {
		return b.convert(file, readMixedFleet)
	}
	if in.collected > 0 {
		return b.convert(file, readOrienteering)
	}
	return file, nil
}

// reader reads a layout that only the benchmarks need.
type reader func(text string) (*scenario.Scenario, error)

func readAs(path string, read reader) (*scenario.Scenario, error) {
	text, err := files.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := read(string(text))
	return s, files.Named(path, err)
}

// convert saves an instance as a scenario, and returns the scenario's path.
func (b *bench) convert(path string, read reader) (string, error) {
	s, err := readAs(path, read)
	if err != nil {
		return "", err
	}
	saved := filepath.Join(b.scratch, stem(filepath.Base(path))+files.Extension)
	return saved, files.Save(saved, s)
}

func (b *bench) shorten(limit time.Duration) time.Duration {
	if b.limit > 0 {
		return min(limit, b.limit)
	}
	return limit
}

// solve runs Milkrun. A run that fails has the status "failed", so that the suite goes on.
func (b *bench) solve(in instance, limit time.Duration, flags ...string) (a answer, err error) {
	file, err := b.path(in)
	if err != nil {
		return a, err
	}
	args := slices.Concat([]string{"solve", file, "--json", "--quiet", "--time-limit", b.shorten(limit).String()}, in.flags, flags)
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(b.program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if a.usage, err = measure(cmd, nil); err != nil {
		return a, err
	}
	if json.Unmarshal(stdout.Bytes(), &a) != nil || a.exit == 1 {
		message, _, _ := strings.Cut(stderr.String(), "\n")
		a.Status = "failed: " + message
	}
	return a, nil
}

// errPeerRefuses stands for the peer's exit status 2.
var errPeerRefuses = errors.New("the peer does not take this problem")

// askPeer runs another solver. The time is the one that it reports, which leaves out its start and reading the file.
func (b *bench) askPeer(solver string, in instance, limit time.Duration) (a answer, err error) {
	file, err := filepath.Abs(filepath.Join(b.data, in.file))
	if err != nil {
		return a, err
	}
	out, err := exec.Command(b.peer, solver, file, "--seconds", fmt.Sprint(b.shorten(limit).Seconds())).Output()
	if err == nil {
		err = json.Unmarshal(out, &a)
	} else if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 2 {
		err = errPeerRefuses
	}
	if err != nil {
		return a, fmt.Errorf("%s %s on %s: %w", b.peer, solver, in.name(), err)
	}
	a.wall = duration(a.Seconds)
	return a, nil
}

// fault returns the verdict on an answer that failed or contradicts the published value, and else "".
func (a answer) fault(in instance) verdict {
	switch {
	case !slices.Contains([]string{"optimal", "feasible", "unknown"}, a.Status):
		return wrong
	case a.Bound != nil && *a.Bound > in.value+in.tolerance(),
		a.Cost != nil && *a.Cost < in.value-in.tolerance() && !a.tooManyRoutes(in):
		if in.proven {
			return wrong
		}
		return differs
	}
	return ""
}
