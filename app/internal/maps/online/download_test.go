package online_test

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"milkrun/app/internal/maps/online"
	"milkrun/app/internal/testkit"
)

// mirror serves one file on the loopback interface. With an interruption it sends half, and then does that.
type mirror struct {
	sync.Mutex
	content, tag string
	interruption func(*http.Request)
	ranges       []string
}

func (m *mirror) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	m.Lock()
	content, interruption := m.content, m.interruption
	m.ranges, m.interruption = append(m.ranges, r.Header.Get("Range")), nil
	w.Header().Set("ETag", m.tag)
	m.Unlock()
	if interruption == nil {
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
		return
	}
	w.Header().Set("Content-Length", strconv.Itoa(len(content)))
	_, _ = w.Write([]byte(content[:len(content)/2]))
	_ = http.NewResponseController(w).Flush()
	interruption(r)
}

func newMirror(t *testing.T, interruption func(*http.Request)) (*mirror, online.Download) {
	m := &mirror{content: "\x00\x00\x00\x0d\n\tOSMHeader" + strings.Repeat("0123456789", 300_000), tag: `"monday"`, interruption: interruption}
	server := httptest.NewServer(m)
	t.Cleanup(server.Close)
	d, err := online.NewDownload(server.URL+"/europe/town-latest.osm.pbf", t.TempDir())
	testkit.Must(t, err)
	return m, d
}

func finishes(t *testing.T, m *mirror, d online.Download) {
	t.Helper()
	if _, err := os.Stat(d.Path); err == nil {
		t.Error("half a file has the name of the whole")
	}
	var last [2]int
	testkit.Must(t, d.Run(t.Context(), func(done, total int) { last = [2]int{done, total} }))
	testkit.Equal(t, testkit.Read(t, d.Path) == m.content, true)
	testkit.Equal(t, last[0] >= 2 && last[1] == 4, true)
	left, _ := filepath.Glob(d.Path + "*")
	testkit.Equal(t, len(left), 1)
}

func TestADownloadGoesOnFromWhereItBrokeOff(t *testing.T) {
	m, d := newMirror(t, func(*http.Request) {})
	testkit.Refuses(t, d.Run(t.Context(), nil), "will go on from there")
	finishes(t, m, d)
	testkit.Equal(t, m.ranges[1], "bytes="+strconv.Itoa(len(m.content)/2)+"-")
}

func TestACancelledDownloadResumesAndASilentOneEnds(t *testing.T) {
	hang := func(r *http.Request) { <-r.Context().Done() }
	m, d := newMirror(t, hang)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := d.Run(ctx, func(done, _ int) {
		if done > 0 {
			cancel()
		}
	})
	testkit.Equal(t, errors.Is(err, context.Canceled), true)
	finishes(t, m, d)
	testkit.Says(t, m.ranges[1], "bytes=1")

	_, d = newMirror(t, hang)
	d.Hurry(100 * time.Millisecond)
	testkit.Refuses(t, d.Run(t.Context(), nil), "nothing came for")
}

func TestADownloadStartsAgainIfTheFileWasRenewed(t *testing.T) {
	m, d := newMirror(t, func(*http.Request) {})
	testkit.Refuses(t, d.Run(t.Context(), nil), "broke off")
	m.Lock()
	m.content, m.tag = strings.ReplaceAll(m.content, "5", "x"), `"tuesday"`
	m.Unlock()
	finishes(t, m, d)
}

func TestOnlyAnExtractIsDownloaded(t *testing.T) {
	m, d := newMirror(t, nil)
	m.content = "<html>Choose a region</html>"
	testkit.Refuses(t, d.Run(t.Context(), nil), "does not lead to an extract")
	for address, want := range map[string]string{"town.osm.pbf": "begin with http", "http://127.0.0.1/town.html": "ends in .osm.pbf"} {
		_, err := online.NewDownload(address, t.TempDir())
		testkit.Refuses(t, err, want)
	}
}
