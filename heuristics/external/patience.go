package external

import (
	"errors"
	"sync"
)

// failuresBorne is how often a program may fail before its first success.
const failuresBorne = 4

// patience gives up on a program that only fails. It still lets the 8th, 16th,
// 32nd… request through, as the program may fail only on the first instances.
type patience struct {
	mutex              sync.Mutex
	requests, failures int
	succeeded          bool
	last               Failure
}

func (p *patience) refusal() error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.requests++; p.succeeded || p.failures < failuresBorne || p.requests&(p.requests-1) == 0 {
		return nil
	}
	return &Failure{Reason: "given up after several failures and no success; it last " + p.last.Reason, Stderr: p.last.Stderr, Untried: true}
}

func (p *patience) record(err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if failure, failed := errors.AsType[*Failure](err); failed {
		p.failures, p.last = p.failures+1, *failure
	} else {
		p.succeeded = true
	}
}
