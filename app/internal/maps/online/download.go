package online

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"milkrun/app/internal/maps"
)

// Download is an extract to fetch into a folder. What has arrived is kept beside it, so that another attempt goes on from there.
type Download struct {
	// Path is where the extract will be.
	Path, address string
	// patience is how long the server may be silent.
	patience time.Duration
}

// NewDownload checks the address of an extract. It sends nothing yet.
func NewDownload(address, folder string) (Download, error) {
	u, err := parseServer(address)
	if err != nil {
		return Download{}, err
	}
	name := path.Base(u.Path)
	if !strings.HasSuffix(strings.ToLower(name), ".pbf") || !filepath.IsLocal(name) || name != filepath.Base(name) {
		return Download{}, errors.New("the address of an extract ends in .osm.pbf; copy it from the link on the region's page")
	}
	return Download{filepath.Join(folder, name), u.String(), time.Minute}, nil
}

// The part that has arrived, and a note of which file of which server it is a part of.
func (d Download) part() string { return d.Path + ".part" }
func (d Download) note() string { return d.Path + ".part.source" }

// arrived returns the bytes that need not be fetched again, and the mark by which the server knows their file.
func (d Download) arrived() (size int64, validator string) {
	note, _ := os.ReadFile(d.note())
	address, validator, _ := strings.Cut(string(note), "\n")
	if info, err := os.Stat(d.part()); err == nil && address == d.address && validator != "" {
		return info.Size(), validator
	}
	return 0, ""
}

// Run fetches the extract, and counts megabytes. Only a whole one takes the place of a file at Path.
func (d Download) Run(ctx context.Context, progress maps.Progress) error {
	watched, giveUp := context.WithCancel(ctx)
	defer giveUp()
	silence := time.AfterFunc(d.patience, giveUp)
	defer silence.Stop()
	err := d.fetch(watched, func(done, total int64) {
		silence.Reset(d.patience)
		progress.Report(int(done/1e6), int((max(total, done)+1e6-1)/1e6))
	})
	switch {
	case err == nil:
		return errors.Join(os.Rename(d.part(), d.Path), os.Remove(d.note()))
	case ctx.Err() != nil:
		return ctx.Err()
	case watched.Err() != nil:
		err = fmt.Errorf("nothing came for %v", d.patience)
	}
	if size, _ := d.arrived(); size > 0 {
		return fmt.Errorf("the download broke off, and will go on from there if you try again: %w", err)
	}
	return err
}

func (d Download) fetch(ctx context.Context, progress func(done, total int64)) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.address, nil)
	if err != nil {
		return err
	}
	request.Header.Set("User-Agent", userAgent)
	request.Header.Set("Accept-Encoding", "identity")
	done, validator := d.arrived()
	if done > 0 { // extracts are renewed daily, and the server then sends the whole new one
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", done))
		request.Header.Set("If-Range", validator)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return fetcher{timeout: d.patience}.plain(err)
	}
	defer func() { _ = response.Body.Close() }()
	body := bufio.NewReaderSize(response.Body, 64<<10)
	switch status := response.StatusCode; {
	case status == http.StatusOK:
		if done, err = 0, d.begin(body, response.Header); err != nil {
			return err
		}
	case status == http.StatusPartialContent && strings.HasPrefix(response.Header.Get("Content-Range"), fmt.Sprintf("bytes %d-", done)):
	case done > 0 && (status == http.StatusPartialContent || status == http.StatusRequestedRangeNotSatisfiable):
		if err := os.Remove(d.part()); err != nil {
			return err
		}
		return d.fetch(ctx, progress)
	default:
		return reply{status: status}.failure()
	}
	file, err := os.OpenFile(d.part(), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	for total := done + response.ContentLength; err == nil; {
		var n int64
		progress(done, total)
		n, err = io.CopyN(file, body, int64(body.Size()))
		done += n
	}
	if errors.Is(err, io.EOF) {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// begin starts afresh, unless what comes is no extract.
func (d Download) begin(body *bufio.Reader, header http.Header) error {
	if head, _ := body.Peek(64); !bytes.Contains(head, []byte("OSMHeader")) {
		return errors.New("that address does not lead to an extract; it may be a page about one")
	}
	validator := header.Get("ETag")
	if validator == "" || strings.HasPrefix(validator, "W/") {
		validator = header.Get("Last-Modified")
	}
	if err := os.MkdirAll(filepath.Dir(d.Path), 0o755); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(d.part(), nil, 0o644), os.WriteFile(d.note(), []byte(d.address+"\n"+validator), 0o600))
}
