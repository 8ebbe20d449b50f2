package search

import (
	"context"

	"github.com/ratiolab/ratiolab/problem"
)

// A chain is one short walk.
type chain struct {
	*annealing
	mutator
	found elite
	steps int64
}

// walk starts from the best of some fresh instances, or from one of the elite.
// It mostly keeps to its niche, so that a stronger niche cannot swallow it.
func (c *chain) walk(ctx context.Context, ranked [][]*find, length int64) error {
	var current *find
	if len(ranked) > 0 && c.IntN(3) > 0 {
		finds := ranked[c.magnitude(int64(len(ranked)))-1]
		// A quarter of the walks are for the best of a niche.
		current = finds[min(c.IntN(4), 1)*min(c.IntN(len(finds)), c.IntN(len(finds)))]
	}
	freshSteps := int64(0)
	if current == nil {
		freshSteps = length / 4
	}
	var polished []problem.Instance
	heat := 0.03 / float64(c.magnitude(1000))
	for ; c.steps < length && ctx.Err() == nil && !c.late(); c.steps++ {
		candidate, floor := problem.Instance{}, 1.001
		if c.steps%polishEvery == polishEvery-1 && current != nil {
			polished = c.polish(current)
		}
		if len(polished) > 0 {
			candidate, polished, floor = polished[0], polished[1:], current.ratio
		} else if fresh := current == nil || c.steps < freshSteps; !fresh {
			cooled := heat * float64(length-c.steps) / float64(length)
			candidate, floor = c.mutate(current), current.ratio*(1-float64(cooled*c.Float64()))
		} else if candidate = c.fresh(); current == nil {
			floor = 0
		}
		f, err := c.measure(ctx, candidate, floor)
		if c.found.offer(f); err != nil {
			return err
		}
		switch {
		case f == nil:
		case current == nil:
			current = f
		case c.steps < freshSteps:
			if c.promise(f) > c.promise(current) {
				current = f
			}
		case f.ratio >= floor && f.niche == current.niche && (f.shape == current.shape || c.steps%4 == 0):
			current = f
		}
	}
	return nil
}

// promise compares a find's excess with the best in its niche.
func (c *chain) promise(f *find) float64 {
	best := f.ratio
	if known := c.elite[f.niche]; known != nil {
		best = known[0].ratio
	}
	return (f.ratio - 1) / (best - 0.9)
}

// sift tries planted packings, fresh or from the elite. It polishes those that come near the best and have a new shape, or do better in theirs.
func (c *chain) sift(ctx context.Context, ranked [][]*find, length int64) error {
	floor := 1 + 0.75*(ranked[0][0].ratio-1)
	var polished []problem.Instance
	for ; c.steps < length && ctx.Err() == nil && !c.late(); c.steps++ {
		var candidate problem.Instance
		wasPolished := len(polished) > 0
		if wasPolished {
			candidate, polished = polished[0], polished[1:]
		} else if finds := ranked[c.magnitude(int64(len(ranked)))-1]; c.IntN(8) == 0 {
			candidate = c.replant(finds[c.IntN(len(finds))])
		} else {
			candidate = c.planted()
		}
		f, err := c.measure(ctx, candidate, floor)
		if err != nil {
			return err
		}
		if f != nil && f.ratio >= floor && !wasPolished && (c.IntN(16) == 0 || c.elite.lacks(f) && c.found.lacks(f)) {
			polished = c.polish(f)
		}
		c.found.offer(f)
	}
	return nil
}
