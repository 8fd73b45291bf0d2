// Package render draws routing plans and their charts, the same way for the screen and for every export.
//
// A [Picture] is plain data: a [Scene] (the map), a [BoundsChart], a [SweepChart], a [ScheduleChart], a [Table], or a
// [Figure] or [Slide] that puts words round one of them. A [Screen] draws pictures frame after frame, [Write]
// saves one as PNG, SVG or PDF, and a [Report] lays several out on printed pages.
//
// Two coordinate systems are used, both held in [Point]. World coordinates are a flat plane with y upwards; latitudes
// and longitudes must be projected first. Screen coordinates are device-independent pixels from the top left corner.
package render
