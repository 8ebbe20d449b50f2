package cluster

import (
	"regexp"
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/experiments"
)

func TestOwnOptionsAreRefusedInEverySpelling(t *testing.T) {
	for _, word := range []string{"--output=x", "--out=x", "--ou", "--arr=1", "--chd=/", "--test", "--wra=true", "-ox", "-vox", "-HW", "--help"} {
		if checkOptions([]string{word}) == nil {
			t.Errorf("%s is accepted", word)
		}
	}
	if err := checkOptions([]string{"--qos=high", "--wait-all-nodes=1", "--open-mode=truncate", "--overcommit", "-Jo", "-H", "-pshort"}); err != nil {
		t.Error(err)
	}
}

func TestEachJobGetsOneMemoryOption(t *testing.T) {
	for _, c := range []struct {
		memory, mergeMemory   string
		options, mergeOptions []string
		wantArray, wantMerge  string
	}{
		{"", "8G", []string{"--mem-per-cpu=1G"}, nil, "--mem-per-cpu=1G", "--mem=8G"},
		{"2G", "", []string{"--mem-per-c=1G"}, nil, "--mem-per-c=1G", "--mem-per-c=1G"},
		{"2G", "8G", nil, []string{"--mem-per-gpu=1G"}, "--mem=2G", "--mem-per-gpu=1G"},
		{"2G", "", []string{"--mem-bind=local"}, nil, "--mem=2G", "--mem=2G"},
	} {
		p := &Plan{Shards: 1, Missing: []int{1}, request: Request{Experiment: &experiments.Experiment{
			Cluster: experiments.Cluster{Memory: c.memory}, MergeCluster: experiments.Cluster{Memory: c.mergeMemory},
			SbatchOptions: c.options, MergeSbatchOptions: c.mergeOptions,
		}}}
		for want, j := range map[*string]job{&c.wantArray: p.arrayJob("ratiolab"), &c.wantMerge: p.mergeJob("ratiolab")} {
			memory := regexp.MustCompile(`--mem(-per-\w+)?=\w+`)
			given := slices.DeleteFunc(slices.Clone(j.flags), func(flag string) bool { return !memory.MatchString(flag) })
			if given = append(given, memory.FindAllString(j.script, -1)...); !slices.Equal(slices.Compact(given), []string{*want}) {
				t.Errorf("%+v gives %q, want %s", c, given, *want)
			}
		}
	}
}
