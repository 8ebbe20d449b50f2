package cases

import "math/bits"

// A jobSet has a bit for each job.
type jobSet uint

func (s jobSet) has(job int) bool { return s>>job&1 == 1 }

func (s jobSet) with(job int) jobSet { return s | 1<<job }

func (s jobSet) firstMissing() int { return bits.TrailingZeros(uint(^s)) }

// missing returns those of so many jobs that are not in the set, in their order.
func (s jobSet) missing(jobs int) []int {
	others := make([]int, 0, jobs)
	for job := range jobs {
		if !s.has(job) {
			others = append(others, job)
		}
	}
	return others
}
