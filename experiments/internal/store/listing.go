package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Listing knows which folders of pieces some stores had when it was made.
type Listing struct {
	stores  []Store
	folders map[string][]string // by their path without the final number
}

// List reads each store's folder of pieces once, for all groups.
func List(stores ...Store) (Listing, error) {
	l := Listing{stores: stores, folders: map[string][]string{}}
	for _, s := range stores {
		pieces := filepath.Join(s.Dir, "pieces")
		entries, err := os.ReadDir(pieces)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return Listing{}, err
		}
		for _, entry := range entries {
			path := filepath.Join(pieces, entry.Name())
			l.folders[stem(path)] = append(l.folders[stem(path)], path)
		}
	}
	return l, nil
}

func stem(folder string) string { return strings.TrimRight(folder, "0123456789") }

// Saved returns the blocks of a group that have a file in any of the stores, in
// order. It takes time for those alone, however large the group.
func (l Listing) Saved(g Group) (blocks []Block) {
	var numbers []int
	for _, s := range l.stores {
		start := stem(filepath.Dir(s.Path(g.Block(0))))
		for _, folder := range l.folders[start] {
			// What cannot be read counts as missing.
			files, _ := fs.Glob(os.DirFS(folder), "*.json.gz")
			for _, file := range files {
				var thousands, rest int
				_, err := fmt.Sscanf(folder[len(start):]+"/"+file, "%d/%d.json.gz", &thousands, &rest)
				if number := 1000*thousands + rest; err == nil && rest >= 0 && 0 <= number && number < g.Len() {
					numbers = append(numbers, number)
				}
			}
		}
	}
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		blocks = append(blocks, g.Block(number))
	}
	return blocks
}
