// Package results reads and writes run folders. docs/run-folder.md describes their files.
//
// A Design says what a run measures: its families of job sets, its values of β and
// its algorithms. A Sample is one job set, with a Row for each β, algorithm and run. The
// design fixes the order of the samples and of their rows, and every file keeps it.
//
// A sweep stores its design with CreateManifest or WriteManifest, hands its samples
// to Write, and then marks the manifest as finished. To read a finished run, call
// Open and range over Run.Samples. Both directions stream: their memory does not
// grow with the number of rows. Reading checks every line against the design, so a
// damaged file gives an error with its place, not fewer rows.
//
// The sub-packages summary, tables, figures and report present a run.
package results
