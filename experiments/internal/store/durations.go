package store

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"time"
)

// Durations are running times, where 0 is unknown. They are stored as varints of nanoseconds in
// base 64, which takes far less time and room than a JSON array.
type Durations []time.Duration

// MarshalText implements encoding.TextMarshaler.
func (d Durations) MarshalText() ([]byte, error) {
	const usualBytes = 3 // enough for 2 ms
	packed := make([]byte, 0, usualBytes*len(d))
	for _, duration := range d {
		packed = binary.AppendUvarint(packed, uint64(duration))
	}
	return base64.StdEncoding.AppendEncode(nil, packed), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Durations) UnmarshalText(text []byte) error {
	packed, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return err
	}

	const usualLeastBytes = 2 // few runs take under 128 ns
	durations := make(Durations, 0, len(packed)/usualLeastBytes)
	for len(packed) > 0 {
		nanoseconds, length := binary.Uvarint(packed)
		if length <= 0 {
			return errors.New("a duration is cut short")
		}
		durations = append(durations, time.Duration(nanoseconds))
		packed = packed[length:]
	}
	*d = durations
	return nil
}

// An entry's Durations are lists of one duration for each β: first the solver's list, and then each
// trial's. durationCount returns how many durations that makes.
func durationCount(trials, betas int) int { return (1 + trials) * betas }

// SolverTook returns the solver's time at each β. The caller may change them.
func (e *Entry) SolverTook() Durations { return e.Durations[:len(e.Lower)] }

// Took returns a trial's time at each β. The caller may change them.
func (e *Entry) Took(trial int) Durations {
	betas := len(e.Lower)
	start := durationCount(trial, betas) // those of the solver and of the earlier trials
	return e.Durations[start : start+betas]
}

// CPUTook is Took for the processor time. The entry must have CPU.
func (e *Entry) CPUTook(trial int) Durations {
	betas := len(e.Lower)
	return e.CPU[trial*betas : (trial+1)*betas]
}

// fillIn takes from another list of the same length the durations that are unknown.
func (d Durations) fillIn(other Durations) {
	for i, took := range other {
		if d[i] == 0 {
			d[i] = took
		}
	}
}
