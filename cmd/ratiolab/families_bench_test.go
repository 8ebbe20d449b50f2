package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// manyFamilies returns experiments of so many tiny families, written in each way.
func manyFamilies(count int) map[string]string {
	const family = "generator = 'uniform', n = 5, instances = 1"
	var numbers, blocks []string
	for i := range count {
		numbers = append(numbers, fmt.Sprint(i+3))
		blocks = append(blocks, fmt.Sprintf("{%s, period = %d}", family, i+3))
	}
	start := "beta = [0, 1]\nfamily = "
	return map[string]string{
		"list":   start + fmt.Sprintf("[{%s, period = [%s]}]", family, strings.Join(numbers, ", ")),
		"blocks": start + "[" + strings.Join(blocks, ",\n") + "]",
		"models": start + fmt.Sprintf("[{%s, machines = [%s], period = [%s]}]", family, strings.Join(numbers[:count/20], ", "), strings.Join(numbers[:20], ", ")),
	}
}

// BenchmarkTenTimesTheFamilies compares 10,000 families, which is the limit, with 1,000.
func BenchmarkTenTimesTheFamilies(b *testing.B) {
	commands := []string{
		"sweep DIR/e.toml --out DIR/out --figures none",
		"sweep DIR/e.toml --out DIR/out --formats svg",
		"check DIR/out --baseline DIR/out",
		"table DIR/out --rows family",
		"merge DIR/out --out DIR/out --figures none",
	}
	for _, spelling := range []string{"list", "blocks", "models"} {
		b.Run(spelling, func(b *testing.B) {
			for b.Loop() {
				small, large := b.TempDir(), b.TempDir()
				writeFile(b, small, "e.toml", manyFamilies(1000)[spelling])
				writeFile(b, large, "e.toml", manyFamilies(10_000)[spelling])
				for _, command := range commands {
					smallTime, largeTime := secondsOf(b, command, small), secondsOf(b, command, large)
					b.Logf("%s: %.2f s to %.2f s (%.1f times)", command, smallTime, largeTime, largeTime/smallTime)
				}
			}
		})
	}
}

// secondsOf runs a command in this process, where it can be profiled.
func secondsOf(b *testing.B, command, dir string) float64 {
	var arguments []string
	for _, word := range strings.Fields(command) {
		arguments = append(arguments, strings.Replace(word, "DIR", filepath.ToSlash(dir), 1))
	}
	var stderr strings.Builder
	start := time.Now()
	if code := run(b.Context(), arguments, nil, io.Discard, &stderr); code != 0 {
		b.Fatalf("%s: exit code %d\n%s", command, code, &stderr)
	}
	return time.Since(start).Seconds()
}
