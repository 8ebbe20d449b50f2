package summary

import (
	"math"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
	"github.com/ratiolab/ratiolab/results"
)

// Most statistics follow from sums. Two sorts need each job set apart: the rank tests, and
// whatever pools models. Models share their job sets, and the results of one job set on two
// machines and on three are no more independent than those at two values of β.

// A member is one job set's part in a section of a cube that is withMembers.
type member struct {
	jobSet jobSetID
	// ratios are laid out as in a jobSet, but may be their mean over β, as one β.
	ratios []float64
	own    []ownMeans // by algorithm
}

// A jobSetID is the same under every model.
type jobSetID struct {
	index int
	times string // their digest
}

// ownMeans are what a member adds to the moments of Stats. They are NaN if it has no ratio.
type ownMeans struct{ excess, bestExcess Range }

func idOf(sample *results.Sample) jobSetID {
	return jobSetID{index: sample.Index, times: problem.Digest([]problem.Instance{sample.Instance})}
}

func newMember(jobSet jobSetID, stats []Stats, ratios []float64) member {
	m := member{jobSet: jobSet, ratios: condensed(ratios, len(stats))}
	for algorithm := range stats {
		m.own = append(m.own, ownMeans{stats[algorithm].excess.mean(), stats[algorithm].bestExcess.mean()})
	}
	return m
}

// condensed returns each algorithm's mean over β. But if one has failed at only some β, it returns
// a copy of all ratios, since a comparison with that one must leave those β out.
func condensed(ratios []float64, algorithms int) []float64 {
	means := make([]float64, algorithms)
	for i, ratio := range ratios {
		if math.IsNaN(ratio) != math.IsNaN(ratios[i%algorithms]) {
			return slices.Clone(ratios)
		}
		means[i%algorithms] += ratio
	}
	for algorithm := range means {
		means[algorithm] /= float64(len(ratios) / algorithms)
	}
	return means
}

// mixesModels reports whether the group's rows are of several models.
func (g Group) mixesModels() bool {
	families := g.summary.Design.Families
	hasOtherModel := func(st stratum) bool { return !families[st.family].Model.Equal(g.Model()) }
	return slices.ContainsFunc(g.rows.strata, hasOtherModel)
}

// jobSets returns the members of each of the group's job sets: one, or one for each model that it pools.
func (g Group) jobSets() [][]member {
	mixesModels := g.mixesModels()
	var all [][]member
	indexOf := map[jobSetID]int{}
	for _, st := range g.comparedRows(withMembers).strata {
		for _, m := range st.contents().members {
			if i, known := indexOf[m.jobSet]; known && mixesModels {
				all[i] = append(all[i], m)
			} else {
				indexOf[m.jobSet] = len(all)
				all = append(all, []member{m})
			}
		}
	}
	return all
}

// sharesJobSets reports whether sums alone might count one of the group's job sets several times.
func (g Group) sharesJobSets() bool {
	return g.rows.grain.has(g.rows.toCompare(withMembers)) && g.mixesModels()
}

// countJobSetsOnce corrects the moments of a group that shares job sets.
func (g *Group) countJobSetsOnce() {
	jobSets := g.jobSets()
	g.excess = clustered(g.excess, jobSets, func(m member) Range { return m.own[g.Algorithm].excess })
	g.bestExcess = clustered(g.bestExcess, jobSets, func(m member) Range { return m.own[g.Algorithm].bestExcess })
}

// clustered takes the moments of all members, and returns moments with one member for each job set.
//
// The mean stays, so that it is still the mean of the models' lines in a table. Each job set lies as
// far from it as its members do together, divided by the mean number of members in a job set. If all
// have equally many, that is just the job set's mean. In any case the standard error is then the
// cluster-robust one of Liang and Zeger (1986), with the usual factor G/(G − 1) for G job sets.
func clustered(all moments, jobSets [][]member, of func(member) Range) moments {
	mean := all.mean()
	var distances []Range
	for _, members := range jobSets {
		var distance Range
		hasRatio := false
		for _, m := range members {
			if own := of(m); !math.IsNaN(own.Low) {
				distance.add(Range{own.Low - mean.Low, own.High - mean.High})
				hasRatio = true
			}
		}
		if hasRatio {
			distances = append(distances, distance)
		}
	}
	if len(distances) == 0 {
		return moments{}
	}

	var result moments
	for _, distance := range distances {
		standIn := distance.times(float64(len(distances)) / float64(all.count))
		standIn.add(mean)
		result.add(standIn)
	}
	result.sum = mean.times(float64(result.count)) // without rounding errors, so a mean of 0 stays 0
	return result
}

// commonMeans returns the mean ratios of some algorithms on a job set, or nil if it has none. Only those
// β and models count at which each of them has a ratio, and every model counts alike.
func commonMeans(members []member, algorithms []int) []float64 {
	lacksARatio := func(atOneBeta []float64) bool {
		return slices.ContainsFunc(algorithms, func(a int) bool { return math.IsNaN(atOneBeta[a]) })
	}

	means := make([]float64, len(algorithms))
	models := 0.0
	for _, m := range members {
		byBeta := slices.Collect(slices.Chunk(m.ratios, len(m.own)))
		complete := slices.DeleteFunc(byBeta, lacksARatio)
		for _, atOneBeta := range complete {
			for i, algorithm := range algorithms {
				means[i] += atOneBeta[algorithm] / float64(len(complete))
			}
		}
		if len(complete) > 0 {
			models++
		}
	}
	if models == 0 {
		return nil
	}

	for i := range means {
		means[i] /= models
	}
	return means
}

// differences returns, for each job set, the mean ratio of the group's algorithm minus another's.
func (g Group) differences(second int) []float64 {
	var differences []float64
	for _, members := range g.jobSets() {
		if means := commonMeans(members, []int{g.Algorithm, second}); means != nil {
			differences = append(differences, means[0]-means[1])
		}
	}
	return differences
}
