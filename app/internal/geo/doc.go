// Package geo knows the globe: the Web Mercator projection, street-map tiles, road distances from an OSRM server and
// address search on a Nominatim server.
//
// Nothing here has a server of its own accord. Each client is made with the address that the user chose or agreed to,
// and speaks to no other.
package geo
