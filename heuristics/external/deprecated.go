package external

import (
	"context"
	"time"

	"github.com/ratiolab/ratiolab/problem"
)

// ScheduleTimed is Schedule with the time that the program took.
//
// Deprecated: Use ScheduleMeasured.
func (p *Program) ScheduleTimed(ctx context.Context, in problem.Instance) (problem.Schedule, time.Duration, error) {
	outcome, err := p.ScheduleMeasured(ctx, in)
	return outcome.Schedule, outcome.Took, err
}
