package corpus

import (
	_ "embed"
	"slices"
	"sync"

	"github.com/ratiolab/ratiolab/gen"
	"github.com/ratiolab/ratiolab/problem"
)

var (
	//go:embed witnesses.jsonl
	shipped []byte
	//go:embed models.jsonl
	shippedForModels []byte
)

func witnessesIn(text []byte) (witnesses []Witness) {
	lines, _ := parse("", text) // a test replays every line
	for _, l := range lines {
		witnesses = append(witnesses, l.Witness)
	}
	return witnesses
}

// Builtin returns the corpus for the paper's model that ships with ratiolab.
func Builtin() []Witness { return witnessesIn(shipped) }

var forModels = sync.OnceValue(func() []Witness { return slices.Concat(Builtin(), witnessesIn(shippedForModels)) })

// BuiltinFor returns the shipped witnesses of any model.
func BuiltinFor(model *problem.Model) []Witness {
	return slices.DeleteFunc(slices.Clone(forModels()), func(w Witness) bool { return !w.Instance.Model.Equal(model) })
}

// Generator returns the distinct job sets of the built-in corpus as a family.
func Generator() gen.Generator {
	return listing("corpus", "the worst cases that ratiolab search has found", Builtin())
}

// ModelGenerator is Generator for the witnesses of a model. It may list none.
func ModelGenerator(model *problem.Model) gen.Generator {
	return listing("model-corpus", "the same for the family's model, if it is one of the survey's", BuiltinFor(model))
}

func listing(name, summary string, witnesses []Witness) gen.Generator {
	var instances []problem.Instance
	for _, w := range witnesses {
		if !slices.ContainsFunc(instances, func(in problem.Instance) bool {
			return in.Period == w.Instance.Period && slices.Equal(in.Jobs, w.Instance.Jobs)
		}) {
			instances = append(instances, w.Instance)
		}
	}
	return gen.List(gen.Info{Name: name, Summary: summary, WorstCase: true}, instances)
}
