// Package files reads and writes scenarios and plans: Milkrun's own .milkrun, VRPLIB and TSPLIB, the layouts of Solomon,
// Cordeau, and Li and Lim, VROOM's JSON, .sol and .tour plans, and the result as JSON.
// Spreadsheets and GeoJSON are in the package table.
//
// Nothing that a file asks for is passed over: what cannot be honoured is refused by name, and a difference in meaning
// becomes one of the scenario's notes. Every file is written through WriteFile, so a failure leaves the old one whole.
package files
