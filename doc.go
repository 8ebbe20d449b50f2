// Package ratiolab measures scheduling algorithms against proved optima, on machines
// that need a maintenance after so much work. It has no code of its own.
//
// The command is in cmd/ratiolab. A Go program starts from these packages:
//
//   - [github.com/ratiolab/ratiolab/problem] has instances, models and schedules.
//   - [github.com/ratiolab/ratiolab/heuristics] has the algorithms, and the interface for yours.
//   - [github.com/ratiolab/ratiolab/exact] proves optima.
//   - [github.com/ratiolab/ratiolab/experiments] runs sweeps.
//   - [github.com/ratiolab/ratiolab/results] reads them.
package ratiolab
