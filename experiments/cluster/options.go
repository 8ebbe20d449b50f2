package cluster

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// ownOptions would undo the plan, or make sbatch end without a job.
var ownOptions = []string{"--array", "--chdir", "--output", "--quiet", "--test-only", "--wait", "--wrap", "--help", "--usage", "--version"}

// ownLetters matches their short forms, also behind letters that take no value, as in -vo.
var ownLetters = regexp.MustCompile(`^-[HOsv]*[aDoQWhV]`)

// exclusiveOptions are the sets of which sbatch takes only one.
var exclusiveOptions = [][]string{
	{"--mem", "--mem-per-cpu", "--mem-per-gpu"},
	{"--cpus-per-task", "--cpus-per-gpu"},
}

// spells reports whether a word gives a long option. sbatch takes any start of
// an option's name that no other has, such as --out.
func spells(word, option string) bool {
	name, _, _ := strings.Cut(word, "=")
	return len(name) > len("--") && strings.HasPrefix(option, name)
}

func spellsAny(word string, options []string) bool {
	return slices.ContainsFunc(options, func(option string) bool { return spells(word, option) })
}

func checkOptions(words []string) error {
	for _, word := range words {
		if !strings.HasPrefix(word, "-") || word == "-" || word == "--" {
			return fmt.Errorf("%q is no option of sbatch; write each in one word, such as --qos=high", word)
		}
		if spellsAny(word, ownOptions) || ownLetters.MatchString(word) {
			return fmt.Errorf("the sbatch option %q is one that submit must set itself, or leave out", word)
		}
	}
	return nil
}

// withoutOutranked drops each option that a later one excludes. sbatch lets a
// later option replace one of the same name, but refuses two of a set.
func withoutOutranked(words []string) (kept []string) {
	for _, word := range words {
		for _, set := range exclusiveOptions {
			if spellsAny(word, set) {
				kept = slices.DeleteFunc(kept, func(earlier string) bool { return spellsAny(earlier, set) })
			}
		}
		kept = append(kept, word)
	}
	return kept
}
