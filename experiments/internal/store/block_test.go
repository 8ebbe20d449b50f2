package store

import (
	"slices"
	"testing"

	"github.com/ratiolab/ratiolab/results"
)

func TestShardsShareAllBlocksAndKnowTheirSizes(t *testing.T) {
	d := results.Design{Families: []results.Family{
		{Groups: []results.Group{{N: 5, Instances: 250}, {N: 700, Instances: 7}}}, {Groups: []results.Group{{Instances: 32}}},
	}}
	all := slices.Collect(Blocks(d))
	for of := 1; of <= len(all)+1; of++ {
		for index := 1; index <= of; index++ {
			shard := Shard{index, of}
			want := slices.DeleteFunc(slices.Clone(all), func(b Block) bool { return b.Position%of+1 != index })
			blocks, instances := len(want), 0
			for _, block := range want {
				instances += block.Count
			}
			for _, group := range Groups(d) {
				b, i := shard.Size(group)
				blocks, instances = blocks-b, instances-i
			}
			if got := slices.Collect(shard.Blocks(d)); !slices.Equal(got, want) || blocks != 0 || instances != 0 || len(all) != 9 {
				t.Errorf("%v has %v; its size is off by %d and %d", shard, got, blocks, instances)
			}
		}
	}
}
