// Package gen makes seeded instances: random families, and the known worst cases.
//
// A Generator draws job sets. A Family fixes its parameters, and derives each
// instance's seed from the master seed and the instance's identity, so that an
// instance never depends on which others are made.
package gen

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/ratiolab/ratiolab/problem"
)

// MaxJobs is the most jobs that a generator is asked for.
const MaxJobs = 20_000_000

// A Generator makes job sets. Another module adds a family by implementing it.
type Generator interface {
	Info() Info
	// Generate returns a period and jobs; the maintenance time is set later. It
	// must take all chance from random, and is called from many goroutines at once.
	Generate(random *rand.Rand, spec Spec) (problem.Instance, error)
}

// Info describes a Generator.
type Info struct {
	Name       string
	Summary    string
	WorstCase  bool  // built to be hard; figures keep it apart from typical families
	Period     int64 // the default; 0 means 1000
	Parameters []Parameter
	Listed     int // if above 0, it has just so many instances and ignores Spec.N
}

// A Parameter is a number that shapes a family.
type Parameter struct {
	Name    string
	Default problem.Fraction
	Meaning string
}

// Values gives parameters their numbers, by name.
type Values map[string]problem.Fraction

// A Spec asks for one instance.
type Spec struct {
	N      int
	Index  int // from 1
	Period int64
	Values Values // has every parameter
}

// A Family is a Generator with its period and every parameter fixed.
type Family struct {
	Generator Generator
	Period    int64
	Values    Values
	// Model, unless nil, replaces that of the instances. It has no part in their seeds,
	// so that families of different models can share their job sets.
	Model *problem.Model
}

// NewFamily fills in the defaults for a period of 0 and for missing values.
func NewFamily(generator Generator, period int64, values Values) (Family, error) {
	info := generator.Info()
	f := Family{Generator: generator, Period: cmp.Or(period, info.Period, 1000), Values: Values{}}
	if f.Period < 0 || f.Period > maxPeriod {
		return Family{}, fmt.Errorf("period = %d must be from 1 to %d", period, int64(maxPeriod))
	}
	for _, parameter := range info.Parameters {
		f.Values[parameter.Name] = parameter.Default
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, known := f.Values[name]; !known {
			return Family{}, fmt.Errorf("the generator %s has no parameter %q", info.Name, name)
		}
		f.Values[name] = values[name]
	}
	return f, nil
}

// maxPeriod leaves generators room to multiply a period by a small number.
const maxPeriod = 1_000_000_000_000_000

// String gives the identity of the family's job sets: its generator, period and values.
func (f Family) String() string {
	text := fmt.Sprintf("%s period=%d", f.Generator.Info().Name, f.Period)
	for _, name := range slices.Sorted(maps.Keys(f.Values)) {
		text += " " + name + "=" + f.Values[name].String()
	}
	return text
}

// Instance returns the family's instance number index, from 1, with n jobs.
func (f Family) Instance(seed uint64, n, index int) (problem.Instance, error) {
	info := f.Generator.Info()
	if info.Listed == 0 && (n < 1 || n > MaxJobs) {
		return problem.Instance{}, fmt.Errorf("n = %d must be from 1 to %d", n, MaxJobs)
	}
	if index < 1 || info.Listed > 0 && index > info.Listed {
		return problem.Instance{}, fmt.Errorf("%s has no instance %d", info.Name, index)
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %s %d %d", seed, f, n, index))
	random := rand.New(rand.NewPCG(binary.BigEndian.Uint64(digest[:8]), binary.BigEndian.Uint64(digest[8:])))
	in, err := f.Generator.Generate(random, Spec{n, index, f.Period, f.Values})
	if err != nil {
		return problem.Instance{}, err
	}
	if in.Model = cmp.Or(f.Model, in.Model); in.Name == "" {
		in.Name = fmt.Sprintf("%s-n%d-%d", info.Name, n, index)
	}
	if err := in.Validate(); err != nil || in.Scale <= 1 {
		return in, err
	}
	return coarsest(in)
}

// coarsest gives an instance the ticks that it would have if read from a file,
// so that stored times keep their meaning.
func coarsest(in problem.Instance) (problem.Instance, error) {
	jobs := make([]problem.Fraction, len(in.Jobs))
	for j, time := range in.Jobs {
		jobs[j] = in.InUnits(problem.Whole(time))
	}
	coarse, err := in.Model.NewInstance(in.Name, in.InUnits(problem.Whole(in.Period)), in.InUnits(in.Maintenance), jobs)
	coarse.JobNames = in.JobNames
	return coarse, err
}
