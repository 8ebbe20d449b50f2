// Package store keeps a sweep's work in pieces, so that it can be resumed,
// extended, sharded and merged.
//
// A piece holds one block of a family's instances. Its path follows from the
// seed, the family's recipe and the block alone, and it is replaced whole or not
// at all. Processes that share a folder therefore need no locks: at worst they
// do the same work twice.
package store

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"path/filepath"

	"github.com/ratiolab/ratiolab/results"
)

// A Block is consecutive instances of one group.
type Block struct {
	Family       int // index into the design
	N            int
	First, Count int
	Position     int // among all blocks of the design
}

// blockSize is part of the folder's format. It depends on nothing that a later
// sweep could extend.
func blockSize(n int) int {
	if n == 0 {
		return 16
	}
	return min(max(2000/n, 1), 100)
}

// A Group is the blocks of one family and size. It stands as one long block.
type Group Block

// Groups returns the groups of a design in the order of its samples.
func Groups(d results.Design) (groups []Group) {
	position := 0
	for f, family := range d.Families {
		for _, group := range family.Groups {
			groups = append(groups, Group{f, group.N, 1, group.Instances, position})
			position += groups[len(groups)-1].Len()
		}
	}
	return groups
}

// Len returns the number of blocks.
func (g Group) Len() int { return (g.Count + blockSize(g.N) - 1) / blockSize(g.N) }

// Block returns a block by its number from 0.
func (g Group) Block(number int) Block {
	first := 1 + number*blockSize(g.N)
	return Block{g.Family, g.N, first, min(blockSize(g.N), g.Count-first+1), g.Position + number}
}

// A Shard is every Of-th block, from block Index, which counts from 1. The zero Shard is all blocks.
type Shard struct{ Index, Of int }

// Owns reports whether the block is the shard's.
func (s Shard) Owns(b Block) bool { return s.Of == 0 || b.Shard(s.Of) == s.Index }

// within returns the number of the shard's first block in a group, and the step to the next.
func (s Shard) within(g Group) (first, step int) {
	step = max(s.Of, 1)
	return ((s.Index-1-g.Position)%step + step) % step, step
}

// Size returns the shard's blocks and instances in a group.
func (s Shard) Size(g Group) (blocks, instances int) {
	first, step := s.within(g)
	if blocks = (g.Len() - first + step - 1) / step; blocks > 0 {
		instances = (blocks-1)*blockSize(g.N) + g.Block(first+(blocks-1)*step).Count
	}
	return blocks, instances
}

// Blocks yields the shard's blocks in the order of the samples.
func (s Shard) Blocks(d results.Design) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		for _, g := range Groups(d) {
			for number, step := s.within(g); number < g.Len(); number += step {
				if !yield(g.Block(number)) {
					return
				}
			}
		}
	}
}

// Blocks yields all blocks of a design in the order of its samples.
func Blocks(d results.Design) iter.Seq[Block] { return Shard{}.Blocks(d) }

// CountBlocks returns how many blocks a design has.
func CountBlocks(d results.Design) (count int) {
	for _, g := range Groups(d) {
		count += g.Len()
	}
	return count
}

// Shard returns the block's shard, from 1, among that many.
func (b Block) Shard(shards int) int { return b.Position%max(shards, 1) + 1 }

// A Store is the pieces in a folder, seen through a manifest.
type Store struct {
	Dir      string
	Manifest results.Manifest
}

// identity is written into a piece too, so that a misplaced file is noticed.
type identity struct {
	Seed   uint64 `json:"seed"`
	Recipe string `json:"recipe"`
	N      int    `json:"n"`
	First  int    `json:"first"`
}

func (s Store) identity(b Block) identity {
	d := s.Manifest.Experiment
	return identity{d.Seed, d.Families[b.Family].Recipe, b.N, b.First}
}

// Path returns the file of a block's piece. No folder holds more than 1,000.
func (s Store) Path(b Block) string {
	id, number := s.identity(b), (b.First-1)/blockSize(b.N)
	family := sha256.Sum256(fmt.Appendf(nil, "%d %s", id.Seed, id.Recipe))
	return filepath.Join(s.Dir, "pieces", fmt.Sprintf("%x-n%d-%d", family[:8], b.N, number/1000), fmt.Sprintf("%03d.json.gz", number%1000))
}
