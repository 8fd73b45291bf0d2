package mapstest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"milkrun/app/internal/geo"
)

// OSRM is a real OSRM for cars, on one thread.
type OSRM struct {
	// Home is the folder that assets/setup/osrm.sh prints, and Prepared the stem of the files that it makes of a map.
	Home, Prepared string
}

func (o OSRM) program(ctx context.Context, name string, args ...string) *exec.Cmd {
	return exec.CommandContext(ctx, filepath.Join(o.Home, "bin", name), append(args, "-t", "1")...)
}

// CPU returns the processor time that a command took, with that of its children.
func CPU(ended *exec.Cmd) time.Duration {
	return ended.ProcessState.UserTime() + ended.ProcessState.SystemTime()
}

// Prepare reads and contracts an extract, and returns the processor time that this took.
func (o OSRM) Prepare(ctx context.Context, extract string) (cpu time.Duration, err error) {
	for _, step := range []*exec.Cmd{
		o.program(ctx, "osrm-extract", "-p", filepath.Join(o.Home, "share/profiles/car.lua"), "-o", o.Prepared, extract),
		o.program(ctx, "osrm-contract", o.Prepared),
	} {
		if output, err := step.CombinedOutput(); err != nil {
			return 0, fmt.Errorf("%v: %w\n%s", step, err, output)
		}
		cpu += CPU(step)
	}
	return cpu, nil
}

// Serve starts a server on the loopback interface. stop ends it, and returns the processor time that it took.
func (o OSRM) Serve(ctx context.Context, options ...string) (address string, stop func() time.Duration, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	address = listener.Addr().String()
	_ = listener.Close()
	_, port, _ := net.SplitHostPort(address)
	server := o.program(ctx, "osrm-routed", append(options, "-i", "127.0.0.1", "-p", port, o.Prepared)...)
	if err := server.Start(); err != nil {
		return "", nil, err
	}
	stop = func() time.Duration {
		_, _ = server.Process.Kill(), server.Wait()
		return CPU(server)
	}
	for range 600 {
		if connection, err := net.Dial("tcp", address); err == nil {
			return "http://" + address, stop, connection.Close()
		}
		time.Sleep(50 * time.Millisecond)
	}
	stop()
	return "", nil, errors.New("osrm-routed did not start")
}

// AskTable has a server work out a whole table in one request, in the format that costs it least, and drops the answer.
func AskTable(address string, places []geo.Point) error {
	coordinates := make([]string, len(places))
	for i, p := range places {
		coordinates[i] = fmt.Sprintf("%.6f,%.6f", p.Lon, p.Lat)
	}
	response, err := http.Get(address + "/table/v1/driving/" + strings.Join(coordinates, ";") + ".flatbuffers?annotations=duration,distance&generate_hints=false")
	if err != nil {
		return errors.Unwrap(err)
	}
	defer response.Body.Close()
	if size, err := io.Copy(io.Discard, response.Body); err != nil || size < int64(8*len(places)*len(places)) {
		return errors.Join(err, fmt.Errorf("OSRM answered %s with %d bytes", response.Status, size))
	}
	return nil
}
