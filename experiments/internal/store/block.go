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

// Blocks yields the blocks of a design in the order of its samples.
func Blocks(d results.Design) iter.Seq[Block] {
	return func(yield func(Block) bool) {
		position := 0
		for f, family := range d.Families {
			for _, group := range family.Groups {
				for first, size := 1, blockSize(group.N); first <= group.Instances; first, position = first+size, position+1 {
					if !yield(Block{f, group.N, first, min(size, group.Instances-first+1), position}) {
						return
					}
				}
			}
		}
	}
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
