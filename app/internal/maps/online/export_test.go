package online

import "time"

// Hurry shortens a client's waits.
func (o *OSRM) Hurry(timeout time.Duration) {
	o.fetcher.timeout, o.fetcher.backoff = timeout, time.Millisecond
}

// Hurry shortens the wait for a tile.
func (t *Tiles) Hurry(timeout time.Duration) { t.fetcher.timeout = timeout }

// Hurry shortens the silence that a download puts up with.
func (d *Download) Hurry(patience time.Duration) { d.patience = patience }

// Expire makes the cached copy of the whole-world tile stale.
func (t *Tiles) Expire() {
	address := t.server.address(tile{})
	c, _ := t.disk.read(address)
	c.Expires = time.Now().Add(-time.Hour)
	t.disk.write(address, c)
}

// Trim cuts the disk cache down to a size.
func (t *Tiles) Trim(limit int64) { t.disk.trim(limit) }

// Limited reports whether requests are spaced a second apart.
func (o *OSRM) Limited() bool { return o.fetcher.limiter != nil && o.fetcher.limiter.Limit() == 1 }

// Gap returns the least time between two requests.
func (g *Geocoder) Gap() time.Duration {
	return time.Duration(float64(time.Second) / float64(g.fetcher.limiter.Limit()))
}
