package search

import (
	"maps"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

const maxShapes = 64

// An elite has for each niche the best find of each of its best shapes, best first.
type elite map[niche][]*find

func (e elite) offer(f *find) {
	if f == nil {
		return
	}
	finds := e[f.niche]
	if same := slices.IndexFunc(finds, func(other *find) bool { return other.shape == f.shape }); same >= 0 {
		if !f.beats(finds[same]) {
			return
		}
		finds = slices.Delete(finds, same, same+1)
	}
	at := len(finds)
	for at > 0 && f.beats(finds[at-1]) {
		at--
	}
	e[f.niche] = slices.Insert(finds, at, f)[:min(len(finds)+1, maxShapes)]
}

// lacks reports whether a find would join the elite.
func (e elite) lacks(f *find) bool {
	finds := e[f.niche]
	if same := slices.IndexFunc(finds, func(other *find) bool { return other.shape == f.shape }); same >= 0 {
		return f.ratio > finds[same].ratio
	}
	return len(finds) < maxShapes || f.ratio > finds[maxShapes-1].ratio
}

// ranked lists the niches, the one with the best find first.
func (e elite) ranked() [][]*find {
	return slices.SortedFunc(maps.Values(e), func(a, b []*find) int {
		switch {
		case a[0].beats(b[0]):
			return -1
		case b[0].beats(a[0]):
			return 1
		}
		return slices.Compare(a[0].niche[:], b[0].niche[:])
	})
}

// dust is the share of the period below which a job adds nothing to a shape.
const dust = 12

// shapeOf hashes, for each interval, how many jobs it has and how often its longest would fit.
func shapeOf(in problem.Instance, schedule problem.Schedule) (shape uint64) {
	for _, intervals := range schedule {
		for _, jobs := range intervals {
			var count, longest int64
			for _, job := range jobs {
				if longest = max(longest, in.Jobs[job]); in.Jobs[job] > in.Period/dust {
					count++
				}
			}
			key := uint64(count*(dust+1)+min(in.Period/max(longest, 1), dust)) * 0x9e3779b97f4a7c15
			shape += (key ^ key>>29) * key
		}
	}
	return shape
}
