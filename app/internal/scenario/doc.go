// Package scenario is the document: what the user typed, in the user's own units and ids.
//
// A Scenario is plain data that marshals to JSON. Stops[0] is the depot, and a stop's index is also its index in the
// compiled vrp.Problem; plans and locks name stops by id, so that they survive edits.
//
// Compile scales a scenario to integers in O(n). The Compiled value leads back: it evaluates plans through vrp.Check,
// and turns the solver's results, conflicts and fixes into planners' words.
//
// A Document adds undo. The scenarios that it hands out never change, so any goroutine may read them. Inside
// Document.Edit the fields of the scenario, and the elements of Stops and Vehicles, may be assigned freely; everything
// deeper (matrices, roads, plans, results, lists) is shared between versions and must be replaced, not modified.
package scenario
