// Package scene turns a scenario and its result into pictures, for the window and the command line alike.
//
// [Map], [Bounds] and [Schedule] return what the window shows. [Export] adds a title, a legend and the state of the
// proof, and writes PNG, SVG or PDF; [WriteReport] writes the report; a [Presentation] makes slides and animates them.
// A stop has the same index in a scene as in the scenario, and a route's number is one more than its index in the plan.
package scene
