package store

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"time"
)

// Durations are stored as varints in base 64, which costs far less than a JSON array. 0 is unknown.
type Durations []time.Duration

// MarshalText implements encoding.TextMarshaler.
func (d Durations) MarshalText() ([]byte, error) {
	packed := make([]byte, 0, 3*len(d))
	for _, duration := range d {
		packed = binary.AppendUvarint(packed, uint64(duration))
	}
	return base64.StdEncoding.AppendEncode(nil, packed), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Durations) UnmarshalText(text []byte) error {
	packed, err := base64.StdEncoding.AppendDecode(nil, text)
	for *d = make(Durations, 0, len(packed)/2); len(packed) > 0 && err == nil; {
		value, length := binary.Uvarint(packed)
		if length <= 0 {
			return errors.New("a duration is cut short")
		}
		*d, packed = append(*d, time.Duration(value)), packed[length:]
	}
	return err
}

// Took returns the time at each β of an algorithm, or for Solver of the solver.
func (e *Entry) Took(algorithm int) Durations {
	return e.Durations[(algorithm+1)*len(e.Lower):][:len(e.Lower)]
}

// Solver stands for the solver in Took and Best.
const Solver = -1
