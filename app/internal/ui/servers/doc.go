// Package servers holds the dialogs that choose a map file or an outside server, say what a server will be sent, and
// then ask for roads and addresses.
package servers
