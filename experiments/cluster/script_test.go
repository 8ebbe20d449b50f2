package cluster

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestArrayListsAreShortAndLeaveNoShardOut(t *testing.T) {
	if list := arrayList([]int{1, 2, 3, 7, 9, 10}); list != "1-3,7,9-10" {
		t.Error(list)
	}
	random, missing := rand.New(rand.NewPCG(1, 1)), []int{1}
	for range 5000 {
		missing = append(missing, missing[len(missing)-1]+1+random.IntN(30))
	}
	list, covered := arrayList(missing), map[int]bool{}
	for part := range strings.SplitSeq(list, ",") {
		var from, to int
		fmt.Sscanf(part, "%d-%d", &from, &to)
		for shard := from; shard <= max(from, to); shard++ {
			covered[shard] = true
		}
	}
	if len(list) > 4096 || slices.ContainsFunc(missing, func(shard int) bool { return !covered[shard] }) || len(covered) >= missing[len(missing)-1] {
		t.Errorf("%d characters cover %d shards", len(list), len(covered))
	}
}
